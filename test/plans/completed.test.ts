import { expect, test } from 'vitest';
import { md } from '../../src/markdown/write.ts';
import { addDelivered } from '../../src/plans/completed.ts';

const HEADING = '## What Users Can Now Do';

test.each([
  [`${HEADING}\n\n- Pay  \n\n## More\n`, `${HEADING}\n\n- Pay  \n- Refund\n\n## More\n`],
  [`${HEADING}\n\n* Pay\r\n`, `${HEADING}\n\n* Pay\r\n* Refund\n`],
  [`${HEADING}\n\n- Pay`, `${HEADING}\n\n- Pay\n- Refund\n`],
  [`${HEADING}\n\n## More\n`, `${HEADING}\n\n- Refund\n\n## More\n`],
  ['## What users\u00a0can do\n\n- Pay\n', '## What users\u00a0can do\n\n- Pay\n- Refund\n'],
  ['# Billing\n', `# Billing\n\n${HEADING}\n\n- Refund\n`],
])('a line is added to %j, and no other line changes', (before, after) => {
  expect(addDelivered(before, [md`Refund`])).toBe(after);
});
