import { expect, test } from 'vitest';
import { networkSource } from '../../../shared/stream/sources/network.ts';
import { readMessage } from '../../../shared/stream/sources/source.ts';
import { following, jetstreamServer, QUICK } from '../support/networks.ts';
import { skeet, T0 } from '../support/posts.ts';

const METHOD = 'network.bsky.jetstream.subscribeEvents';
const TOO_OLD = [400, { error: 'CursorTooOld', message: 'below the floor 90' }];

const frame = (kind, payload) => ({ $type: 'message', payload: { $type: `${METHOD}#${kind}`, ...payload } });
function commitFrame(seq, { did, time_us, commit }) {
  return frame('commit', { seq, did, time: new Date(time_us / 1000).toISOString().replace('Z', '456Z'), ...commit });
}
const frameOf = (seq, key) => commitFrame(seq, skeet(key, T0 + seq));

/** Each connection gets the next list of frames. */
async function followed(connections, { refusal, cursor, query = '' } = {}) {
  const protocols = [];
  const onConnection = ({ socket, number }) => {
    protocols.push(socket.protocol);
    for (const each of connections[number] ?? []) socket.send(JSON.stringify(each));
  };
  const { url, queries } = await jetstreamServer(onConnection, refusal, `/xrpc/${METHOD}`);
  const seen = following(networkSource(`${url}/xrpc/${METHOD}${query}`, QUICK), cursor);
  return { seen, queries, protocols, keys: () => seen.posts.map(({ id }) => id.at(-1)).join('') };
}

test('a frame gives the same post as the legacy event, and other frames are notices', () => {
  const read = (message) => readMessage(JSON.stringify(message), {});
  const repost = skeet('r', T0);
  repost.commit = {
    ...repost.commit,
    collection: 'app.bsky.feed.repost',
    record: { subject: { uri: 'at://did:plc:b/x/1' } },
  };
  for (const event of [skeet('a', T0), repost]) {
    expect(read(event).posts).toHaveLength(1);
    expect(read(commitFrame(1, event))).toEqual(read(event));
  }
  const others = [
    commitFrame(1, skeet('a', T0, '', 'delete')),
    frame('identity', { seq: 2 }),
    { $type: 'error', error: 'x' },
  ];
  for (const other of others) expect(read(other)).toMatchObject({ posts: [], skipped: { notice: 1 } });
});

test('it asks for posts by the method’s parameters, and after an error frame resumes at the last number', async () => {
  const tooSlow = { $type: 'error', error: 'ConsumerTooSlow', message: 'far behind' };
  const { seen, queries, protocols, keys } = await followed([
    [frameOf(70, 'a'), frameOf(71, 'b'), tooSlow],
    [frameOf(71, 'b'), frameOf(72, 'c')],
  ]);
  await seen.hasPosts(3);
  const filter = 'collections=app.bsky.feed.post&collections=app.bsky.feed.repost&kinds=commit';
  expect([keys(), queries.map(String), protocols[0]]).toEqual(['abc', [filter, `${filter}&cursor=71`], 'xrpc.v1.json']);
  expect(seen.warnings).toEqual([expect.stringContaining('ConsumerTooSlow: far behind; reconnecting')]);
});

test('a number that is too old is given up for a time, and the server’s notice of the gap is passed on', async () => {
  const { seen, queries, keys } = await followed(
    [[frame('info', { name: 'OutdatedCursor', message: 'from 90' }), frameOf(90, 'a')]],
    {
      cursor: { timeUs: T0 * 1000, last: { sequence: 5, timeUs: T0 * 1000 } },
      refusal: (url) => url.endsWith('=5') && TOO_OLD,
    },
  );
  await seen.hasPosts(1);
  expect([keys(), queries[0].get('cursor')]).toEqual(['a', String((T0 - 2000) * 1000)]);
  expect(seen.warnings.join()).toMatch(/resumes by time.*OutdatedCursor: from 90/);
});

test('an address that the server refuses stops with the server’s reason', async () => {
  const { seen } = await followed([], { query: '?cursor=5', refusal: () => TOO_OLD });
  await expect(seen.done).rejects.toThrow('answered 400 (CursorTooOld: below the floor 90)');
});
