// Text on its way from an issue to the model, and from tests and the model to a comment.
import { describe, expect, it } from 'vitest';
import { textDigest } from '../../../src/triggers/request.ts';
import { FIX, FIXED, fixingModel, testFile } from '../../support/fixing.ts';
import { dispatch, failingPull, testGitHub } from '../../support/github/fixture.ts';
import { runAction } from '../../support/github/index.ts';
import { submit } from '../../support/model.ts';
import { scriptedModel } from '../../support/scratch.ts';

describe("an issue's text", () => {
  const text = { title: 'Round\u200b totals', body: 'To whole\u{e0041} cents.<!-- HIDDEN -->' };

  async function editedAfter(ask) {
    const github = await testGitHub();
    const number = github.openIssue(text);
    const event = ask(github, number);
    github.editIssue(number, { body: 'EDITED' });
    // What the model is sent is all that matters here, so it declines to answer.
    const model = await scriptedModel(() => ({ text: 'No.', stopReason: 'refusal' }));
    return { model, ...(await runAction(github, event, { model })) };
  }

  it('reaches the model as the maintainer saw it', async () => {
    const { model, result } = await editedAfter((github, number) => github.comment(number, '/slice research'));
    const sent = JSON.stringify(model.turns);
    expect([sent.includes('Round totals'), sent.includes('To whole cents.')]).toEqual([true, true]);
    expect(sent).not.toMatch(/HIDDEN|EDITED/);
    expect(result.report).toContain('The edit was not read');
  });

  it("is not acted on when it was edited after the App's dispatch", async () => {
    const { model, result } = await editedAfter((github, number) =>
      dispatch(github, { job: 'research', number, 'seen-text': textDigest(text) }),
    );
    expect([result.status, model.turns]).toEqual(['refused', []]);
  });
});

describe('the comment', () => {
  it('shows markup in test names and model text as text, and pings and closes nothing', async () => {
    const name = '@everyone Fixes #1 </details> a|b `c` ![x](https://example.com/x.png)';
    const tests = [`assert.equal(math.add(1, 2), 3)`, `assert.fail('never')`].map(
      (body, i) => `test(${JSON.stringify(`${name} ${i}`)}, () => ${body});`,
    );
    const { github, ask, comment } = await failingPull({ files: { 'test/math.test.js': testFile(tests.join('\n')) } });
    const model = await fixingModel(({ prompt }) =>
      /^Target: .* 0$/m.test(prompt)
        ? { tools: [FIX, FIXED] }
        : submit({ outcome: 'parked', reason: name, hypothesis: name }),
    );
    const { result } = await runAction(github, ask(), { model });
    expect([result.fixed.length, result.parked.length]).toEqual([1, 1]);
    const markup = comment().replace(/(?<![\\`])(`+)(?!`).*?(?<!`)\1(?!`)/g, '');
    expect(markup).toContain('everyone');
    expect(markup).not.toMatch(/!\[x\]|<\/details> a|a\|b/);
    expect(comment() + github.git('log', '--format=%B', 'feature')).not.toMatch(/@everyone|Fixes #1/);
  });

  it('is cut to fit, with the verdict and a link to the whole in the summary', async () => {
    const many = "for (let i = 0; i < 700; i++) test(`${'long '.repeat(25)}${i}`, () => assert.fail());";
    const { github, ask, comment } = await failingPull({
      files: { 'test/math.test.js': testFile(many) },
      config: { limits: { iterations: 1 } },
    });
    const model = await fixingModel(() => submit({ outcome: 'parked', reason: 'Decide. '.repeat(20), hypothesis: '' }));
    const { result, summary, run } = await runAction(github, ask(), { model });
    expect(result.report.length).toBeGreaterThan(65_536);
    expect(summary).toBe(`${result.report}\n`);
    expect(comment().split('\n')[0]).toBe(result.report.split('\n')[0]);
    expect(comment()).toContain(`[The whole report is with the run](${run.html_url})`);
  });
});
