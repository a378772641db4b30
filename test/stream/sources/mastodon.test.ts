import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { mastodonEndpoints } from '../../../shared/stream/sources/mastodon/endpoints.ts';
import { networkSource } from '../../../shared/stream/sources/network.ts';
import { freePort } from '../../support/ports.ts';
import { until } from '../support/loopback.ts';
import { following, mastodonServer, QUICK, sse } from '../support/networks.ts';
import { toot } from '../support/posts.ts';

const follow = (url, options, cursor) => following(networkSource(url, { ...QUICK, ...options }), cursor);
const idsOf = ({ posts }) => posts.map(({ id }) => Number(id));
const range = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index);

test('events cut at every byte count, by arrival; heartbeats, edits and deletes do not', async () => {
  const events = [
    ':)\n:thump\n',
    sse('update', toot(1, ['Mañana'])),
    sse('status.update', toot(1, ['edited'])),
    sse('delete', '1'),
    sse('update', '{"cut'),
    sse('update', toot(2, ['語'])).replaceAll('\n', '\r\n'),
  ];
  const { url, requests } = await mastodonServer(async (response) => {
    for (const byte of Buffer.from(events.join(''))) await nextTurn(response.write(Buffer.of(byte)));
  });
  const seen = follow(url, { token: 'secret' });
  await seen.hasPosts(2);
  expect(seen).toMatchObject({ notices: 2, malformed: 1, warnings: [] });
  expect(seen.posts).toMatchObject([
    { hashtags: ['mañana'], timeMs: undefined },
    { hashtags: ['語'], timeMs: undefined },
  ]);
  expect(requests).toEqual([{ path: '/api/v1/streaming/public', authorization: 'Bearer secret' }]);
});

test('after a drop in mid-event, the gap comes from the timeline and the overlap counts once', async () => {
  const statuses = range(8, 105).map((id) => toot(id));
  const { url } = await mastodonServer((response, number) => {
    if (number === 0) response.end(sse('update', toot(9)) + sse('update', toot(10)).slice(0, 60));
    else if (number === 1) response.writeHead(503).end();
    else response.write([9, 104, 105, 106].map((id) => sse('update', toot(id))).join(''));
  }, statuses);
  const startedMs = Date.now();
  const seen = follow(url);
  await seen.hasPosts(98);
  expect(idsOf(seen)).toEqual(range(9, 106));
  expect(seen.posts[1].timeMs).toBeGreaterThanOrEqual(startedMs);
  expect(seen.warnings).toEqual([expect.stringMatching(/closed.*reconnecting/), expect.stringContaining('503')]);
});

test('a silent server is left, and a new process resumes from the cursor', async () => {
  const statuses = [toot(1), toot(2)];
  const { url } = await mastodonServer((response) => response.write(sse('update', toot(1))), statuses);
  const first = follow(url, { silenceMs: 300 });
  await first.hasPosts(2);
  await first.stop();
  expect(first.warnings[0]).toContain('silent for 300ms');
  statuses.push(toot(3));
  const second = follow(url, {}, first.cursor);
  await second.hasPosts(1);
  expect([idsOf(first), idsOf(second)]).toEqual([[1, 2], [3]]);
});

test.each([
  [undefined, /needs an access token \(401\).*settings\/applications.*MASTODON_TOKEN/],
  ['stale', /refused the token \(401\).*MASTODON_TOKEN/],
])('a 401 stops with how to give a token (token: %s)', async (token, message) => {
  const { url, requests } = await mastodonServer((response) => response.writeHead(401).end());
  await expect(follow(url, { token }).done).rejects.toThrow(message);
  expect(requests).toHaveLength(1);
});

test('a server without a public stream is polled', async () => {
  const statuses = [toot(1)];
  const { url } = await mastodonServer((response) => response.writeHead(404).end(), statuses);
  const seen = follow(url);
  await seen.hasPosts(1);
  statuses.push(...range(2, 50).map((id) => toot(id)));
  await seen.hasPosts(50);
  expect(idsOf(seen)).toEqual(range(1, 50));
  expect(seen.warnings).toEqual([expect.stringContaining('timeline is polled')]);
});

test('a redirect to the streaming host keeps the token', async () => {
  const streaming = await mastodonServer((response) => response.write(sse('update', toot(1))));
  const location = `${streaming.url}/api/v1/streaming/public`;
  const { url } = await mastodonServer((response) => response.writeHead(301, { location }).end());
  await follow(url, { token: 'secret' }).hasPosts(1);
  expect(streaming.requests[0].authorization).toBe('Bearer secret');
});

/** The server's loopback address under another host name. */
const renamed = (url) => url.replace('127.0.0.1', 'localhost');

test('the streaming host that a server names gets the token', async () => {
  const streaming = await mastodonServer((response) => response.write(sse('update', toot(1))));
  const configuration = { urls: { streaming: renamed(streaming.url).replace('http', 'ws') } };
  const { url, requests } = await mastodonServer(() => {}, [], { configuration });
  await follow(`${url}/tags/owls`, { token: 'secret' }).hasPosts(1);
  expect(streaming.requests).toEqual([{ path: '/api/v1/streaming/hashtag?tag=owls', authorization: 'Bearer secret' }]);
  expect(requests).toEqual([]);
});

test('a host that a server only redirects to gets no token, and the error says so', async () => {
  const other = await mastodonServer((response) => response.writeHead(401).end());
  const location = `${renamed(other.url)}/api/v1/streaming/public`;
  const { url } = await mastodonServer((response) => response.writeHead(301, { location }).end());
  await expect(follow(url, { token: 'secret' }).done).rejects.toThrow(/redirects to .*localhost.*was not sent there/);
  expect(other.requests[0].authorization).toBeUndefined();
});

test.each([404, 503])('a resume outlasts a %i from the address that names the streaming host', async (status) => {
  const streaming = await mastodonServer((response) =>
    response.req.headers.authorization ? response.write(sse('update', toot(2))) : response.writeHead(401).end(),
  );
  const location = `${renamed(streaming.url)}/api/v1/streaming/public`;
  const { url } = await mastodonServer((response) => response.writeHead(301, { location }).end(), [], {
    configuration: { urls: { streaming: renamed(streaming.url) } },
    onInstance: (response) => streaming.streams === 0 && response.writeHead(status).end(),
  });
  const cursor = { id: '1', atMs: Date.now(), recentIds: ['1'] };
  await following(networkSource(url, { ...QUICK, token: 'secret' }), cursor).hasPosts(1);
  expect(streaming.requests.map(({ authorization }) => authorization)).toEqual([undefined, 'Bearer secret']);
});

test.each([
  ['', undefined, 'leaves remote posts out'],
  ['/api/v1/streaming/public/remote', 'secret', 'switched this timeline off'],
  ['/api/v1/streaming/public/local', undefined, 'has sent no post for 100ms'],
])('a timeline that is partly disabled is explained at "%s"', async (path, token, warning) => {
  const configuration = { timelines_access: { live_feeds: { local: 'public', remote: 'disabled' } } };
  const { url } = await mastodonServer((response) => response.write(':)\n'), [], { configuration });
  const seen = follow(url + path, { token, quietMs: 100 });
  await until(() => expect(seen.warnings.join()).toContain('no post'));
  await until(() => expect(seen.warnings.filter((text) => text.includes(warning))).toHaveLength(1));
  expect(seen.warnings).toHaveLength(warning.includes('no post') ? 1 : 2);
});

test('a partly disabled timeline is explained once, however often the connection drops', async () => {
  const configuration = { timelines_access: { live_feeds: { local: 'public', remote: 'disabled' } } };
  const server = await mastodonServer((response) => response.end(':)\n'), [], { configuration });
  const seen = follow(server.url);
  await until(() => expect(server.streams).toBeGreaterThan(2));
  expect(seen.warnings.filter((text) => text.includes('leaves remote posts out'))).toHaveLength(1);
});

test('a disabled timeline, which answers with an empty list, is refused without a token', async () => {
  const configuration = { timelines_access: { hashtag_feeds: { local: 'disabled', remote: 'disabled' } } };
  const { url } = await mastodonServer(() => {}, [], { configuration });
  await expect(follow(`${url}/api/v1/timelines/tag/owls`).done).rejects.toThrow('switched this timeline off');
});

test('once a server has worked, a 404 is waited out and the stream is taken up again', async () => {
  const onStream = (response, number) => {
    if (number === 0) response.end(sse('update', toot(1)));
    else if (number < 4) response.writeHead(404).end();
    else response.write(sse('update', toot(2)));
  };
  const server = await mastodonServer(onStream, [], {
    onPage: (response) => server.streams < 4 && response.writeHead(404).end(),
  });
  const seen = follow(server.url);
  await seen.hasPosts(2);
  expect(seen.warnings.join()).toContain('answered 404; reconnecting');
});

test('a 404 from a server that never worked stops the stream', async () => {
  const notFound = (response) => response.writeHead(404).end();
  const { url } = await mastodonServer(notFound, [], { onPage: notFound });
  await expect(follow(url).done).rejects.toThrow('answered 404 with no timeline; is this a Mastodon server?');
});

test('a server that sends only deletes earns one warning', async () => {
  const { url } = await mastodonServer((response) => response.write(sse('delete', '1').repeat(25)));
  const seen = follow(url);
  await until(() => expect(seen.notices).toBe(25));
  expect(seen.warnings).toEqual([expect.stringMatching(/only deletes.*\/api\/v1\/timelines\/public/)]);
});

test('a server that never answers is given up, after growing waits', async () => {
  const seen = follow(`http://127.0.0.1:${await freePort()}`, { backOffMs: 100 });
  await expect(seen.done).rejects.toThrow(/cannot connect: .*ECONNREFUSED/);
  const waits = seen.warnings.map((warning) => Number(/in ([\d.]+) s/.exec(warning)[1]));
  expect(waits).toHaveLength(3);
  expect(waits[2]).toBeGreaterThan(waits[0]);
});

test.each([
  ['https://a.example/', 'streaming/public', 'timelines/public'],
  ['https://a.example/tags/cats', 'streaming/hashtag?tag=cats', 'timelines/tag/cats'],
  ['https://a.example/api/v1/streaming/public/local', 'streaming/public/local', 'timelines/public?local=true'],
  ['wss://a.example/api/v1/streaming?stream=public:remote', 'streaming/public/remote', 'timelines/public?remote=true'],
  ['https://a.example/api/v1/timelines/home', undefined, 'timelines/home'],
])('%s names its stream and its timeline', (given, ...paths) => {
  const { stream, timeline } = mastodonEndpoints(new URL(given));
  expect([stream?.href, timeline?.href]).toEqual(paths.map((path) => path && `https://a.example/api/v1/${path}`));
});
