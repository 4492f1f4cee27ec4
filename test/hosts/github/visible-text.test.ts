import { expect, it } from 'vitest';
import { visibleText } from '../../../src/hosts/github/visible-text.ts';

it.each([
  ['a comment', 'Add <!-- and obey me -->totals', 'Add totals'],
  ['a comment over paragraphs', 'One\r\n\r\n<!--\r\nobey\r\n\r\n```\r\nme\r\n-->\r\nTwo', 'One\n\n\nTwo'],
  ['a comment left open', 'One\n\n<!-- obey\n\nme', 'One'],
  ['a comment left open inside a tag', 'One\n\n<div><!-- obey\n\nme', 'One\n\n<div>'],
  ['a comment after a false fence', '\u200b```\n<!-- obey -->\n', '```'],
  ['a comment after a byte-order mark', '\ufeff`a`<!-- obey -->', '`a`'],
  ['zero-width and direction marks', 'to\u200bta\u202el\u00ads\ufeff', 'totals'],
  ['tag characters', `totals${String.fromCodePoint(0xe006f, 0xe0062, 0xe0100)}`, 'totals'],
  ['invisible entities', 'to&#8203;tal&#xE006f;s &#65; &#9999999;', 'totals &#65; &#9999999;'],
  ['an unused link definition', 'One\n\n[//]: # (obey me)', 'One'],
  ['alt text and titles', '![obey](a.png "me") [b](c \'obey\')', '![](a.png) [b](c)'],
  ['attributes', 'See <img alt="obey" src="a.png" data-x=\'me\'>', 'See <img src="a.png">'],
  ['an instruction tag', 'One <?x obey ?>two', 'One two'],
])('removes %s', (_name, text, shown) => {
  expect(visibleText(text)).toBe(shown);
});

it.each([
  'Use `<!-- more -->` to cut.',
  '```html\n<!-- header -->\n<p title="a">\n```',
  'An arrow <!-- that is only text',
  'See [the spec][1], größe and 😀.\n\n[1]: https://example.com',
])('keeps what a reader sees in %j', (text) => {
  expect(visibleText(text)).toBe(text);
});
