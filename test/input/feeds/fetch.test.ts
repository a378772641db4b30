import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { fetchFeeds } from '../../../shared/input/feeds/fetch.ts';
import { parseFeedList } from '../../../shared/input/feeds/list.ts';
import { feedServer, rss } from '../../support/news.ts';

const FEED = rss('<title>Año nuevo</title>');
const QUICK = { retryDelayMs: 1, maxBytes: 10_000 };
const gzipped = (body) => (response) => response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(body));

test('feeds come back in order, through redirects, compression, Latin-1 and passing faults', async () => {
  const server = await feedServer({
    flaky: (response, attempt) =>
      attempt === 1 ? response.destroy() : response.writeHead(attempt === 2 ? 503 : 200).end(FEED),
    moved: (response) => response.writeHead(301, { location: '/packed' }).end(),
    packed: gzipped(FEED),
    latin: Buffer.from(FEED, 'latin1'),
    empty: rss(),
  });
  const { articles, missingSources } = await fetchFeeds(server.feeds('flaky', 'moved', 'latin', 'empty'), QUICK);
  expect(missingSources).toEqual([]);
  expect(articles.map(({ feed, title }) => `${feed}: ${title}`)).toEqual([
    'flaky: Año nuevo',
    'moved: Año nuevo',
    'latin: Año nuevo',
  ]);
});

test.each([
  ['the server answered 404', undefined, 1],
  ['the server answered 500', (response) => response.writeHead(500).end(), 3],
  ['larger than the limit of 10.0 kB', gzipped(' '.repeat(20_000)), 1],
  ['the answer is not an RSS, Atom or JSON feed', '<html><body>Moved</body></html>', 1],
  ['the answer is not an RSS, Atom or JSON feed', 'This feed has closed down.', 1],
  ['the answer is not an RSS, Atom or JSON feed', '', 1],
  ['the feed is cut off', FEED.slice(0, FEED.indexOf('nuevo')), 1],
])('a dead feed is named, without its query: %s', async (reason, dead, requests) => {
  const server = await feedServer({ dead, good: FEED });
  const fetched = await fetchFeeds(
    [{ label: 'dead', url: server.url('dead?key=private') }, ...server.feeds('good')],
    QUICK,
  );
  expect(fetched.missingSources).toEqual([`feed dead (${server.url('dead')}): ${reason}`]);
  expect([fetched.articles.length, server.requests.dead]).toEqual([1, requests]);
});

test("the server's charset counts only where the bytes are not UTF-8", async () => {
  const labelled = (body) => (response) =>
    response.writeHead(200, { 'content-type': 'text/xml; charset=ISO-8859-2' }).end(body);
  const server = await feedServer({
    legacy: labelled(Buffer.from(rss('<title>\xa3\xf3d\xbc</title>'), 'latin1')),
    utf8: labelled(FEED),
  });
  const { articles } = await fetchFeeds(server.feeds('legacy', 'utf8'));
  expect(articles.map(({ title }) => title)).toEqual(['Łódź', 'Año nuevo']);
});

test('a fetched article keeps the language of its feed', async () => {
  const server = await feedServer({
    spanish: FEED.replace('<item>', '<language>es-ES</language><item>'),
    silent: FEED,
  });
  const { articles } = await fetchFeeds(server.feeds('spanish', 'silent'));
  expect(articles.map(({ language }) => language)).toEqual(['es', undefined]);
});

test('the timeout covers a body that never ends', async () => {
  const server = await feedServer({ slow: (response) => response.write('<rss>') });
  const { missingSources } = await fetchFeeds(server.feeds('slow'), { timeoutMs: 50, retries: 0 });
  expect(missingSources).toEqual([expect.stringContaining('no whole answer within 0.05 s')]);
});

test('an interrupt ends the fetch instead of marking feeds dead', async () => {
  const controller = new AbortController();
  const server = await feedServer({ slow: () => controller.abort(new Error('interrupted')) });
  await expect(fetchFeeds(server.feeds('slow'), { signal: controller.signal })).rejects.toThrow('interrupted');
});

test('a list of feeds takes web addresses only', async () => {
  expect(await parseFeedList(readFileSync('samples/feeds.json', 'utf8'), 'sample')).toHaveLength(3);
  for (const url of ['news.xml', 'ftp://example.org/news.xml']) {
    await expect(parseFeedList(JSON.stringify([{ label: 'a', url }]), 'f.json')).rejects.toThrow(
      'f.json: entry 1 ("a"): "url" must be an http',
    );
  }
});

test('a retry waits for as long as Retry-After asks', async () => {
  const timesMs = [];
  const server = await feedServer({
    busy(response, attempt) {
      timesMs.push(performance.now());
      response.writeHead(attempt === 1 ? 429 : 200, { 'retry-after': '1' }).end(FEED);
    },
  });
  expect((await fetchFeeds(server.feeds('busy'), QUICK)).articles).toHaveLength(1);
  expect(timesMs[1] - timesMs[0]).toBeGreaterThan(950);
});

test.each([
  ['seconds', () => '3600'],
  ['a date', () => new Date(Date.now() + 3_600_000).toUTCString()],
])('a server that asks in %s for a long wait is not asked again', async (_, wait) => {
  const server = await feedServer({ busy: (response) => response.writeHead(503, { 'retry-after': wait() }).end() });
  const { missingSources } = await fetchFeeds(server.feeds('busy'), QUICK);
  expect(missingSources).toEqual([expect.stringMatching(/answered 503, and asks to be left alone for 3[56]\d\d s/)]);
  expect(server.requests).toEqual({ busy: 1 });
});

test.each([
  ['redirects in a loop', (attempt) => `/moved?to=${attempt % 2}`, 3],
  ['redirects more than 20 times', (attempt) => `/moved?to=${attempt}`, 21],
  ['redirects to what is no web address', () => 'data:text/xml,<rss/>', 1],
])('a server that %s is given up, and not tried again', async (fault, target, requests) => {
  const moved = (response, attempt) => response.writeHead(302, { location: target(attempt) }).end();
  const server = await feedServer({ moved });
  expect((await fetchFeeds(server.feeds('moved'), QUICK)).missingSources).toEqual([expect.stringContaining(fault)]);
  expect(server.requests).toEqual({ moved: requests });
});

test('OPML gives the feeds of all its folders, each once and with a label of its own', async () => {
  const opml = `<?xml version="1.0"?><opml version="2.0"><head><title>Mine</title></head><body>
    <outline text="World"><outline text="News" xmlUrl="https://a.example/rss?x=1&amp;y=2"/></outline>
    <outline title="News" xmlUrl="feed://b.example/rss"/><outline text="Again" xmlUrl="http://b.example/rss"/>
    <outline xmlUrl="https://c.example/rss?key=private"/></body></opml>`;
  expect(await parseFeedList(opml, 'mine.opml')).toEqual([
    { label: 'News', url: 'https://a.example/rss?x=1&y=2' },
    { label: 'News (2)', url: 'http://b.example/rss' },
    { label: 'https://c.example/rss', url: 'https://c.example/rss?key=private' },
  ]);
});

test('OPML may be long, but not deep', async () => {
  expect(await parseFeedList(`<opml>${'<outline/>'.repeat(6000)}</opml>`, 'a.opml')).toEqual([]);
  await expect(parseFeedList(`<opml>${'<outline>'.repeat(6000)}`, 'a.opml')).rejects.toThrow(
    'a.opml: is nested deeper',
  );
});
