import { expect, test } from 'vitest';
import { networkSource } from '../../../shared/stream/sources/network.ts';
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

test('a wrong path stops with what an address looks like', async () => {
  const { url } = await jetstreamServer(() => {});
  await expect(follow(`${url}/other`).done).rejects.toThrow(/answered 400.*wss:\/\/HOST\/subscribe/);
});
