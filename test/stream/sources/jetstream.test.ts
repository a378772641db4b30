import { expect, test } from 'vitest';
import { networkSource } from '../../../shared/stream/sources/network.ts';
import { digestOf } from '../../../shared/stream/sources/recent-posts.ts';
import { until } from '../support/loopback.ts';
import { following, jetstreamServer, QUICK } from '../support/networks.ts';
import { skeet, T0 } from '../support/posts.ts';

const follow = (url, options, cursor) => following(networkSource(url, { ...QUICK, ...options }), cursor);
const keysOf = ({ posts }) => posts.map(({ id }) => id.split('/').at(-1)).join('');

test('a dropped or silent socket resumes from the cursor, and the overlap counts once', async () => {
  // Two events share a time, and the first connection ends between them.
  const events = [skeet('a', T0), skeet('b', T0 + 5000), skeet('x', T0 + 5500, '', 'delete'), skeet('c', T0 + 6000)];
  events.push(skeet('d', T0 + 6000), skeet('e', T0 + 7000));
  const { url, queries } = await jetstreamServer(({ socket, replay, number }) => {
    replay(events.slice(0, 4 + number));
    if (number === 0) socket.close();
  });
  const seen = follow(url, { silenceMs: 300 });
  await seen.hasPosts(5);
  await seen.stop();
  expect([keysOf(seen), seen.notices]).toEqual(['abcde', 1]);
  expect(seen.warnings.join()).toMatch(/closed.*silent for 300ms/);
  expect(queries.slice(0, 2).map((query) => query.get('cursor'))).toEqual([null, String((T0 + 4000) * 1000)]);
  expect(queries[0].getAll('wantedCollections')).toEqual(['app.bsky.feed.post', 'app.bsky.feed.repost']);

  events.push(skeet('f', T0 + 7001));
  const resumed = follow(url, {}, seen.cursor);
  await resumed.hasPosts(1);
  expect(keysOf(resumed)).toBe('f');
});

test('frames cut at every byte and bad messages are handled, and a date in 2099 does not move the cursor', async () => {
  const { url } = await jetstreamServer(({ socket, replay }) => {
    const bytes = Buffer.from(JSON.stringify(skeet('a', T0, '#語')));
    for (const [index, byte] of bytes.entries())
      socket.send(Buffer.of(byte), { binary: false, fin: index === bytes.length - 1 });
    socket.ping();
    socket.send('{"cut');
    replay([skeet('b', Date.UTC(2099, 0))]);
  });
  const seen = follow(url);
  await seen.hasPosts(2);
  expect(seen.posts[0]).toMatchObject({ hashtags: ['語'], language: 'pt', timeMs: T0 });
  expect(seen).toMatchObject({ malformed: 1, cursor: { timeUs: T0 * 1000 } });
});

test('a server that sends only deletes earns one warning', async () => {
  const deletes = Array.from({ length: 25 }, (_, index) => skeet(index, T0 + index, '', 'delete'));
  const seen = follow((await jetstreamServer(({ replay }) => replay(deletes))).url);
  await until(() => expect(seen.notices).toBe(25));
  expect(seen.warnings).toEqual([expect.stringContaining('only deletes')]);
});

const numbered = (events, first) => events.map((event, index) => ({ ...event, cursor: first + index }));
const skeets = (count, startMs, stepMs = 1) =>
  Array.from({ length: count }, (_, index) => skeet(`${index}.`, startMs + index * stepMs));
const cursorsOf = (queries) => queries.map((query) => query.get('cursor'));

test('a server that numbers its events is resumed by number', async () => {
  const events = numbered([skeet('a', T0), skeet('x', T0, '', 'delete'), skeet('b', T0), skeet('c', T0 + 1)], 70);
  const { url, queries } = await jetstreamServer(({ socket, replay, number }) => {
    replay(events.slice(0, number === 0 ? 2 : 4));
    if (number === 0) socket.close();
  });
  const seen = follow(url);
  await seen.hasPosts(3);
  expect([keysOf(seen), seen.notices, cursorsOf(queries)]).toEqual(['abc', 1, [null, '71']]);
});

test("collectors that each get through part of an hour's replay reach the new posts, and count none twice", async () => {
  const events = numbered([...skeets(100, T0 - 3_000_000, 30_000), skeet('a', T0), skeet('b', T0 + 1)], 1);
  const { url, queries } = await jetstreamServer(({ replay }) => replay(events, 40));
  // As version 0.1 saved it, after post a.
  let cursor = { timeUs: T0 * 1000, recent: [[T0 * 1000, digestOf('did:plc:madeup/app.bsky.feed.post/a')]] };
  let keys = '';
  for (const sequence of [40, 79, 102]) {
    const seen = follow(url, {}, cursor);
    await until(() => expect(seen.cursor.last?.sequence).toBe(sequence));
    await seen.stop();
    [cursor, keys] = [seen.cursor, keys + keysOf(seen)];
  }
  expect([keys, cursorsOf(queries)]).toEqual(['b', [String((T0 - 2000) * 1000), '40', '79']]);
});

test.each([
  ['numbers them higher', (events) => numbered(events, 5000)],
  ['numbers them lower', (events) => numbered(events, 998)],
  ['does not number them', (events) => events],
])('a server that takes over the address and %s is resumed by time', async (_, renumber) => {
  const events = [skeet('z', T0 - 9000), skeet('a', T0), skeet('b', T0 + 1), skeet('c', T0 + 2), skeet('d', T0 + 3)];
  const { url, queries } = await jetstreamServer(({ socket, replay, number }) => {
    replay(number === 0 ? numbered(events.slice(1, 2), 1001) : renumber(events));
    if (number === 0) socket.close();
  });
  const seen = follow(url);
  await seen.hasPosts(4);
  expect([keysOf(seen), cursorsOf(queries)]).toEqual(['abcd', [null, '1001', String((T0 - 2000) * 1000)]]);
});

test('a block of 4,096 posts that a restarted server sends with new times counts once, across a resume', async () => {
  const resent = numbered([...skeets(5000, T0 + 10_000).slice(-4096), skeet('new', T0 + 20_000)], 9000);
  const { url } = await jetstreamServer(({ replay, number }) =>
    replay(number === 0 ? numbered(skeets(5000, T0), 1) : resent),
  );
  const before = follow(url);
  await before.hasPosts(5000);
  await before.stop();
  expect(JSON.stringify(before.cursor).length).toBeLessThan(53_000);
  const after = follow(url, {}, before.cursor);
  await after.hasPosts(1);
  expect([keysOf(after), after.warnings]).toEqual(['new', []]);
});

test('a replay that starts long after the cursor is reported', async () => {
  const { url } = await jetstreamServer(({ replay }) => replay(numbered([skeet('a', T0 + 7_200_000)], 900)));
  const seen = follow(url, {}, { timeUs: T0 * 1000, last: { sequence: 5, timeUs: T0 * 1000 } });
  await seen.hasPosts(1);
  expect(seen.warnings).toEqual([expect.stringMatching(/between 2019-07-03T06:30.* and 2019-07-03T08:30.*missing/)]);
});

test('once a server has worked, a 404 is waited out', async () => {
  const statuses = [undefined, 404, 404];
  const onConnection = ({ socket, replay, number }) => {
    replay([skeet('a', T0), skeet('b', T0 + 1)], number + 1);
    if (number === 0) socket.close();
  };
  const seen = follow((await jetstreamServer(onConnection, () => statuses.shift())).url);
  await seen.hasPosts(2);
  expect(seen.warnings.filter((warning) => warning.includes('answered 404; reconnecting'))).toHaveLength(2);
});

test('a wrong path stops with what an address looks like', async () => {
  const { url } = await jetstreamServer(() => {});
  await expect(follow(`${url}/other`).done).rejects.toThrow(/answered 400.*wss:\/\/HOST\/subscribe/);
});
