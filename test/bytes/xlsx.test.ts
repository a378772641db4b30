import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { read } from '../input/reading.ts';
import { zip } from './packing.ts';

const inline = (text) => `<c t="inlineStr"><is><t>${text}</t></is></c>`;
const row = (...cells) => `<row>${cells.map((cell) => (cell.startsWith('<') ? cell : inline(cell))).join('')}</row>`;
const STYLES = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="yyyy\\-mm\\-dd\\ hh:mm"/>
  <numFmt numFmtId="165" formatCode="[Red]0 &quot;days&quot;"/></numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
  <cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="22"/><xf numFmtId="165"/></cellXfs></styleSheet>`;

/** A workbook as Excel orders it, with its strings after its sheets. */
function workbook(sheets, { strings = [], properties = '', ...parts } = {}) {
  const each = (write) => Object.keys(sheets).map(write).join('');
  return zip({
    '[Content_Types].xml': '<Types/>',
    'xl/workbook.xml': `<workbook>${properties}${each((name, n) => `<sheet name="${name}" r:id="r${n}"/>`)}</workbook>`,
    'xl/_rels/workbook.xml.rels': each((_, n) => `<Relationship Id="r${n}" Type="x/worksheet" Target="s/${n}.xml"/>`),
    ...Object.fromEntries(Object.values(sheets).map((rows, n) => [`xl/s/${n}.xml`, `<x:s>${rows.join('\n')}</x:s>`])),
    'xl/styles.xml': STYLES,
    'xl/sharedStrings.xml': `<sst>${strings.map((text) => `<si>${text}</si>`).join('')}</sst>`,
    ...parts,
  });
}

test('every kind of cell gives the text that Excel shows', async () => {
  const strings = [
    '<t>a, "b" &amp; c_x0009_\nd</t>',
    '<r><t>東京</t></r><r><t> #駅</t></r><rPh><t>トウキョウ</t></rPh>',
  ];
  const cells = [
    '<c t="s"><v>0</v></c>',
    '<x:c t="s"><x:v>1</x:v></x:c>',
    '<c t="str"><f>A1</f><v>worked out</v></c>',
    '<c t="e"><f>D hello</f><v>#NAME?</v></c>',
    '<c s="3"><v>42</v></c>',
    '<c t="b"><v>1</v></c>',
  ];
  const rows = [row('id', 'text'), ...cells.map((cell, n) => row(`<c><v>${n + 1}</v></c>`, cell))];
  const { texts } = await read(workbook({ Posts: rows }, { strings }), { chunkBytes: 100, encoding: 'koi8-r' });
  expect(texts).toEqual(['a, "b" & c\t\nd', '東京 #駅', 'worked out', '=D hello', '42', 'true']);
});

test.each([
  ['', 1, 45423.5],
  ['', 2, 45423.5],
  ['<workbookPr date1904="1"/>', 1, 43961.5],
  ['<workbookPr date1904="1"/><x15:workbookPr chartTrackingRefBase="1"/>', 1, 43961.5],
])('a date is read as UTC (%s style %i)', async (properties, style, days) => {
  const rows = [row('created_at', 'text'), row(`<c s="${style}"><v>${days}</v></c>`, 'noon')];
  const { posts } = await read(workbook({ Posts: rows }, { properties }));
  expect(posts).toMatchObject([{ timeMs: Date.UTC(2024, 4, 11, 12) }]);
});

test('cells that are left out keep the others in their columns, and long ids stay exact', async () => {
  const rows = [
    row('id', 'lang', 'text', 'likes'),
    '<row/>',
    row('1800000000000000011', '<c r="C3" t="inlineStr"><is><t>hello</t></is></c>'),
  ];
  const { posts, skips } = await read(workbook({ Posts: rows }));
  expect([posts, skips]).toMatchObject([[{ id: '1800000000000000011', language: 'und', text: 'hello' }], []]);
});

test('each sheet is a table of its own, in a workbook of any name and packing', async () => {
  const many = Array.from({ length: 250 }, (_, n) => row(String(n + 1), `post ${n}`));
  const sheets = { May: [row('id', 'text'), ...many], Sums: [row('a', 'b'), row('1', '2')], Empty: [] };
  const book = workbook({ ...sheets, _June: [row('id', 'text'), row('9', 'last')] });
  const { texts, begun, passedOver } = await read(gzipSync(book), { name: 'book' });
  expect([texts.length, texts[249], texts[250]]).toEqual([251, 'post 249', 'last']);
  expect(begun).toEqual(['book/sheet May.csv', 'book/sheet _June.csv']);
  expect(passedOver).toEqual([expect.stringContaining('sheet Sums')]);
});

const POSTS = { Posts: [row('id', 'text'), row('1', 'hello')] };

test.each([
  ['a zip bomb', () => workbook(POSTS, { 'xl/media/a': Buffer.alloc(129 * 2 ** 20) }), 'expands past the limit of 200'],
  ['a cut file', () => workbook(POSTS).subarray(0, workbook(POSTS).indexOf('PK\x01\x02') - 9), 'cut off or damaged'],
  ['a missing string', () => workbook({ Posts: [row('<c t="s"><v>3</v></c>')] }), 'Excel data is cut off or damaged'],
  ['a column past the last', () => workbook({ Posts: [row('<c r="ZZZZZZ1"><v>3</v></c>')] }), 'damaged'],
  ['a binary workbook', () => workbook({}, { 'xl/workbook.bin': '' }), 'binary Excel workbook'],
  ['a workbook without sheets', () => workbook({}), 'without a sheet'],
])('%s is refused', async (_, make, message) => {
  await expect(read(make(), { name: 'book.xlsx' })).rejects.toThrow(message);
});
