import fc from 'fast-check';
import { XMLBuilder } from 'fast-xml-parser';
import { expect, it } from 'vitest';
import { readXml } from '../../src/text/xml.ts';

it('reads back what an independent writer wrote', () => {
  const text = fc.string({
    unit: fc.constantFrom('a', 'é', '😀', '<', '>', '&', '"', "'", ' name=', '&amp;', ']]>', '<!--'),
  });
  const items = fc.array(fc.record({ '@_classname': text, '@_name': text, '#text': text }));
  const property = fc.property(items, (item) => {
    const [root] = readXml(new XMLBuilder({ ignoreAttributes: false }).build({ root: { '@_id': '1', item } }), [
      'root',
    ]);
    const found = root.children('item').map((element) => [element.attribute('name'), element.text()]);
    expect(found).toEqual(item.map((written) => [written['@_name'], written['#text'].trim()]));
  });
  fc.assert(property, { seed: 1 });
});
