import { expect, test } from 'vitest';
import { networkSource } from '../../../shared/stream/sources/network.ts';
import { until } from '../support/loopback.ts';
import { following, mastodonServer, QUICK, sse } from '../support/networks.ts';
import { toot } from '../support/posts.ts';

const follow = (url, cursor, options) => following(networkSource(url, { ...QUICK, ...options }), cursor);
const sortedIds = (...followed) => followed.flatMap(({ posts }) => posts.map(({ id }) => +id)).sort((a, b) => a - b);
const range = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index);
const toots = (first, last) => range(first, last).map((id) => toot(id));
const updates = (statuses) => statuses.map((status) => sse('update', status)).join('');
/** A cursor as version 0.1 saved it. */
const cursorAt = (id) => ({ id: String(id), atMs: Date.now() - 60_000, recentIds: [String(id)] });

test('on a busy server, catching up stops where the stream began, and the older posts come first', async () => {
  const statuses = toots(1, 100);
  let stream;
  // A post arrives during every request, so a reader that waits for an empty page never finishes.
  const onPage = () => {
    statuses.push(toot(statuses.length + 1));
    stream.write(updates(statuses.slice(-1)));
  };
  const server = await mastodonServer(
    (response) => {
      stream = response;
      response.flushHeaders();
    },
    statuses,
    { onPage },
  );
  const seen = follow(server.url, cursorAt(1));
  await seen.hasPosts(101);
  stream.write(updates([toot(999)]));
  await until(() => expect(seen.posts.at(-1).id).toBe('999'));
  expect(seen.posts.map(({ id }) => +id)).toEqual([...range(2, statuses.length), 999]);
  expect([server.pages, server.streams, seen.warnings]).toEqual([3, 1, []]);
});

test('a 429 leaves the stream open, and the gap is filled by a later process', async () => {
  const statuses = toots(1, 500);
  // The second streamed post has an old id. The others are more than a cursor remembers.
  const streamed = [toot(101), toot(50), ...toots(102, 500)];
  const limited = await mastodonServer((response) => response.write(updates(streamed)), statuses, { used: 300 });
  const first = follow(limited.url, cursorAt(1));
  await first.hasPosts(401);
  await until(() => expect(first.warnings).toEqual([expect.stringMatching(/posts from .* to .* rate limit/)]));
  await first.stop();
  expect(limited).toMatchObject({ streams: 1, throttled: 1 });

  const rested = await mastodonServer((response) => response.flushHeaders(), statuses);
  const second = follow(rested.url, first.cursor);
  await until(() => expect(second.cursor.gaps).toEqual([]));
  expect(sortedIds(first, second)).toEqual(range(2, 500));
  expect(second.posts.at(-1).timeMs).toBeLessThanOrEqual(first.cursor.atMs);
});

test.each([
  ['a long gap', ''],
  ['a polled timeline', '/api/v1/timelines/public'],
])('%s is read at the pace of the rate-limit headers, with no 429', async (_, path) => {
  const statuses = toots(1, 600);
  const limits = { limit: 6, periodMs: 200 };
  const server = await mastodonServer((response) => response.write(updates(statuses.slice(-1))), statuses, limits);
  const seen = follow(server.url + path, cursorAt(1), { pollMs: 1 });
  await seen.hasPosts(599);
  expect(sortedIds(seen)).toEqual(range(2, 600));
  expect(server).toMatchObject({ throttled: 0, streams: path ? 0 : 1 });
});

test('a pause for the rate limit is not taken for a dead connection', async () => {
  const server = await mastodonServer(() => {}, toots(1, 60), { limit: 1, periodMs: 900 });
  const seen = follow(`${server.url}/api/v1/timelines/public`, cursorAt(1), { silenceMs: 600 });
  await seen.hasPosts(59);
  expect(seen.warnings).toEqual([expect.stringContaining('the counts fall behind')]);
});

test('gaps that open faster than they can be filled are given up, the oldest first', async () => {
  const onStream = (response, number) => response[number < 55 ? 'end' : 'write'](updates([toot(10 * (number + 1))]));
  const server = await mastodonServer(onStream, [], { used: 300 });
  const seen = follow(server.url, cursorAt(1), { backOffMs: 0.01 });
  await seen.hasPosts(56);
  expect(seen.cursor.gaps.length).toBeLessThan(53);
  expect(seen.cursor.gaps.at(-1).untilId).toBe('560');
  expect(seen.warnings.join()).toContain('may be missing: the rate limit is too low');
});

test.each([
  ['', 403, 'needs an access token'],
  ['', 503, 'answered 503'],
  ['/api/v1/streaming/direct', 200, 'this stream has no timeline'],
])('a gap that cannot be filled is reported, and the stream goes on ("%s", %i)', async (path, status, reason) => {
  const onPage = (response) => response.writeHead(status).end();
  const server = await mastodonServer((response) => response.write(updates([toot(9)])), [], { onPage });
  const seen = follow(server.url + path, cursorAt(1), { backOffMs: 0.1 });
  await until(() => expect(seen.cursor.gaps).toEqual([]));
  expect(seen.warnings).toEqual([expect.stringMatching(`posts from .* to .* may be missing: .*${reason}`)]);
  expect([sortedIds(seen), server.streams]).toEqual([[9], 1]);
});
