import { expect, test } from 'vitest';
import { repaired } from '../../../shared/formats/news/feed-text.ts';
import { articleLines } from '../../../shared/formats/news/saved-articles.ts';
import { readNews, rss } from '../../support/news.ts';

const article = {
  title: 'Río & mar',
  description: 'Uno\nDos',
  date: '2026-03-02',
  link: 'https://example.org/?a=1&b=2',
};
const link = 'https://example.org/?a=1&amp;b=2';
const atomEntry = (body) =>
  `<feed xmlns="http://www.w3.org/2005/Atom"><title>No</title><entry><source><title>No</title></source>
   <title type="text">Río &amp; mar</title><updated>later</updated><published>2026-03-02</published>
   <link rel="enclosure" href="https://example.org/no.mp3"/><link href="${link}"/>${body}</entry></feed>`;

test.each([
  [
    'RSS with CDATA',
    rss(`<title><![CDATA[R&iacute;o & mar]]></title><content:encoded>No</content:encoded><pubDate> 2026-03-02 </pubDate>
      <description><![CDATA[<p>U<b>no</b></p><script>No</script><p>Dos</p>]]></description><link>${link}</link>`),
  ],
  [
    'RSS with escaped HTML and a permalink',
    rss(`<title>R&#237;o &amp; mar</title><description>Uno&lt;br&gt;Dos&lt;img src="x"&gt;</description>
      <pubDate>2026-03-02</pubDate><guid>${link}</guid>`),
  ],
  [
    'RSS with bare markup and an empty description',
    rss(`<title>R&iacute;o & mar</title><description/><content:encoded>Uno<br>Dos</content:encoded>
      <pubDate>2026-03-02</pubDate><link>${link}</link>`),
  ],
  [
    'RDF',
    `<!-- <html> --><rdf:RDF><channel><items><rdf:li/></items></channel><item><title>Río &amp; mar</title>
     <description>Uno&lt;p&gt;Dos</description><dc:date>2026-03-02</dc:date><link>${link}</link></item></rdf:RDF>`,
  ],
  ['Atom', atomEntry('<content type="html">No</content><summary type="html">Uno&lt;br/&gt;Dos</summary>')],
  ['Atom with XHTML', atomEntry('<content type="xhtml"><div><p>U<em>no</em></p><p>Dos</p></div></content>')],
  ['Atom with a prefix', atomEntry('<summary type="text">Uno\nDos</summary>').replace(/<(\/?)/g, '<$1a:')],
  [
    'JSON Feed',
    JSON.stringify({
      version: 'https://jsonfeed.org/version/1.1',
      items: [{ title: article.title, content_html: '<p>Uno</p>Dos', date_published: article.date, url: article.link }],
    }),
  ],
  ['a saved file', articleLines([{ feed: 'world', ...article }])],
])('%s gives the article as plain text', async (_, content) => {
  expect(await readNews(content)).toEqual({ records: [{ kind: 'article', ...article }], skips: [] });
});

test('chunk bounds change no article of a long feed', async () => {
  const item = '<title>Año &amp; día</title><description><![CDATA[<p>Él]]></description>';
  const { records } = await readNews(rss(...Array(1000).fill(item)), { chunkBytes: 7 });
  expect(records).toEqual(
    Array(1000).fill({ kind: 'article', title: 'Año & día', description: 'Él', date: '', link: '' }),
  );
});

test.each([
  ['ISO-8859-1', 'latin1'],
  ['ISO-8859-1', 'utf8'],
  ['UTF-8', 'latin1'],
  ['UTF-16', 'utf16le'],
])('a feed that declares %s and is %s keeps its accents', async (declared, real) => {
  const xml = rss('<title>Reações à eleição</title>').replace('?>', ` encoding="${declared}"?>`);
  const { records } = await readNews(Buffer.from((real === 'utf16le' ? '\ufeff' : '') + xml, real));
  expect(records[0].title).toBe('Reações à eleição');
});

test('text that its publisher encoded twice is repaired, and no other', async () => {
  expect((await readNews(rss('<title>AdemÃ¡s, itâ€™s</title>'))).records[0].title).toBe('Además, it’s');
  for (const text of ['“IRMÃ”', 'SÃO PAULO', 'câmara é']) expect(repaired(text)).toBe(text);
});

test('empty and cut-off articles are counted as skipped, at their byte', async () => {
  const xml = rss('<title>Él</title>', '<link>x</link>', '<title>Cut here</title>');
  const bytes = Buffer.from(xml.slice(0, xml.indexOf(' here')));
  const { records, skips } = await readNews(bytes);
  expect(records).toHaveLength(1);
  expect(skips).toMatchObject([
    { kind: 'incomplete', offset: bytes.indexOf('<item><link>') },
    { kind: 'malformed', offset: bytes.lastIndexOf('<item>'), reason: 'the feed is cut off' },
  ]);
});

test('an entity that the document defines is not expanded', async () => {
  const xml = rss('<title>&own;</title>').replace('<rss', '<!DOCTYPE rss [<!ENTITY own "expanded">]><rss');
  expect((await readNews(xml)).records[0].title).toBe('&own;');
});

test.each([
  ['{"version":"https://jsonfeed.org/version/1","items":[{"ti', 'the JSON Feed is cut off'],
  ['{"tallybirdArticles":2,"title":"New"}\n', 'articles of version 2'],
])('%s is refused', async (content, message) => {
  await expect(readNews(content)).rejects.toThrow(message);
});
