import { expect, test } from 'vitest';
import { articleLines } from '../../../shared/formats/news/saved-articles.ts';
import { read } from '../../input/reading.ts';
import { readNews, rss } from '../../support/news.ts';

const atom = (entry) => `<feed xmlns="http://www.w3.org/2005/Atom"><entry>${entry}</entry></feed>`;
const jsonFeed = (...items) => JSON.stringify({ version: 'https://jsonfeed.org/version/1.1', items });
const base64 = (text) => Buffer.from(text).toString('base64');

test.each([
  ['escaped CDATA', rss('<description>&lt;![CDATA[Marlo Venn]]&gt;</description>'), 'Marlo Venn'],
  ['a "<" in Atom', atom('<title>Why x&lt;y matters</title>'), 'Why x<y matters'],
  ['a "<" in RSS', rss('<title>Why List&lt;String&gt; matters</title>'), 'Why List<String> matters'],
  ['a bare "<"', rss('<title>Why x<y matters</title>'), 'Why x<y matters'],
  [
    'a publisher after a link',
    rss('<description><![CDATA[<a href="x">Marlo Venn</a>&nbsp;&nbsp;<font>Gazette</font>]]></description>'),
    'Marlo Venn\nGazette',
  ],
  ["Windows' apostrophe", atom('<title type="text">Dara O&#146;Quill</title>'), 'Dara O’Quill'],
  ['a podcast summary', rss('<itunes:summary>Marlo Venn</itunes:summary>'), 'Marlo Venn'],
  [
    'an XHTML body',
    rss('<xhtml:body><xhtml:p class="A">Marlo <xhtml:b>Venn</xhtml:b></xhtml:p></xhtml:body>'),
    'Marlo Venn',
  ],
  ['base64 text', atom(`<content type="text/html" mode="base64">${base64('<p>Año</p>')}</content>`), 'Año'],
  ['a base64 picture', atom(`<title>Lima</title><content type="image/png">${base64('picture')}</content>`), 'Lima'],
  ['a nested item', rss('<title>Lima</title><related><item>more</item></related>'), 'Lima'],
  ['a PHP notice', `<br />\n<b>Notice</b>: a fault on line <b>7</b><br />\n${rss('<title>Lima</title>')}`, 'Lima'],
  [
    'prefixed RSS 1.0',
    '<rdf:RDF><rss:channel></rss:channel><rss:item><rss:title>Lima</rss:title></rss:item></rdf:RDF>',
    'Lima',
  ],
])('a feed with %s keeps its text', async (_, feed, text) => {
  const { records, skips } = await readNews(feed);
  expect([records.map(({ title, description }) => title + description), skips]).toEqual([[text], []]);
});

test('one NUL does not make a text binary', async () => {
  expect((await readNews('They met Marlo Venn.\0\nThey sailed.\n', { name: 'a.txt' })).records).toHaveLength(2);
});

test('a JSON Feed is read an item at a time, each at its own byte', async () => {
  const feed = jsonFeed({ title: 'Año [1]', tags: ['a'] }, {}, { title: 'Lima' });
  const { records, skips } = await readNews(feed, { chunkBytes: 7 });
  expect(records.map(({ title }) => title)).toEqual(['Año [1]', 'Lima']);
  expect(skips).toMatchObject([{ kind: 'incomplete', offset: Buffer.from(feed).indexOf('{}') }]);
});

const LONG = 'a'.repeat(2 ** 23);
const TOO_LONG = 'is longer than the limit of 8 MiB';

test.each([
  [`the article at byte 76 ${TOO_LONG}`, () => rss(`<title>${LONG}</title>`)],
  [`the article at byte 76 ${TOO_LONG}`, () => rss(`<title>${LONG}`).replace(/<\/item>.*/, '')],
  [`the markup at byte 5 ${TOO_LONG}`, () => `<rss><!--${LONG}`],
  [`the article at byte 55 ${TOO_LONG}`, () => jsonFeed({ title: LONG })],
  [`the line at byte 0 ${TOO_LONG}`, () => articleLines([{ title: LONG }])],
  [`the line at byte 14 ${TOO_LONG}`, () => `To Lima we go\n${LONG}a`],
  ['nested deeper than the limit of 5000 levels', () => rss('<a>'.repeat(5000))],
  ['the JSON Feed has no list of "items"', () => '{"version":"https://jsonfeed.org/version/1"}'],
  ['is not valid JSON in the article at byte 55', () => jsonFeed({ title: 1 }).replace(':1', ':x')],
])('refuses: %s', async (message, content) => {
  await expect(readNews(content(), { name: 'a.txt' })).rejects.toThrow(message);
});

test('with skipUnreadable, a line that is too long costs only itself', async () => {
  const { texts, kinds } = await read(`Lima\n${LONG}a\nQuito\n`, { name: 'a.txt', skipUnreadable: true });
  expect([texts, kinds]).toEqual([['Lima', 'Quito'], ['malformed']]);
});
