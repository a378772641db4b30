import { expect, onTestFinished, test } from 'vitest';
import { compactInCloud } from '../../../shared/stream/dynamodb/compactor.ts';
import { REFRESH_LIMITS } from '../../../shared/stream/dynamodb/hashtag-items.ts';
import { addToTotals, cloudTotalsStore } from '../../../shared/stream/dynamodb/totals-store.ts';
import { compact } from '../../../shared/stream/totals/compact.ts';
import { addressOf } from '../../../shared/stream/totals/keys.ts';
import { newHead } from '../../../shared/stream/totals/store.ts';
import { topTotals } from '../../../shared/stream/totals/top.ts';
import { Totals } from '../../../shared/stream/totals/totals.ts';
import { EntryDecoder } from '../../../shared/tally/codec.ts';
import { livesThrough, withWrites } from '../support/death.ts';
import { MemoryTable, memoryStorage } from '../support/memory.ts';
import { expectTotals, post, seeded, somePosts, T0 } from '../support/posts.ts';

/** Totals that keep only three leaders, so that a few posts reach every case. */
async function newTotals() {
  const cloud = { table: new MemoryTable(), storage: memoryStorage(), totalsFolder: '/totals' };
  await cloudTotalsStore(cloud).commit({ ...newHead(), revision: 1, leadersPerGroup: 3 });
  return cloud;
}

const recordsOf = (posts) => posts.map((each) => ({ sequence: each.id, posts: [each] }));
const log = (cloud, posts, shardId = 'a') => addToTotals(cloud, shardId, recordsOf(posts));
const compactAll = (cloud) => compactInCloud(cloud, () => true);
const topOf = (cloud) => topTotals.bind(null, cloudTotalsStore(cloud));
const filesOf = ({ storage }) => [...storage.files.keys()];

test.each([1, 2, 3, 4])('the top is exact between and after compactions of any size (seed %i)', async (seed) => {
  const random = seeded(seed);
  const cloud = await newTotals();
  const store = cloudTotalsStore(cloud);
  const posts = somePosts(300, { seed, users: seed * 25, tags: seed * 15 });
  let mostLayers = 0;
  for (let done = 0; done < posts.length; ) {
    const batch = posts.slice(done, done + 1 + random(done === 0 ? 150 : 20));
    await log(cloud, batch, `shard-${random(2)}`);
    done += batch.length;
    if (random(2))
      await compact(store, await store.readHead(), { maxLogBytes: 1 + random(600), sliceBytes: 2000 * seed });
    await expectTotals(topOf(cloud), posts.slice(0, done), [1, 3, 5]);
    mostLayers = Math.max(mostLayers, (await store.readHead()).layers.length);
  }
  await expectTotals(topOf(cloud), posts);
  expect(mostLayers).toBeGreaterThan(1);
  expect(mostLayers).toBeLessThan(6);
});

test('a key that leads nowhere wins through the log, also on a tie and over all languages', async () => {
  const cloud = await newTotals();
  const uses = [...['x', 'y', 'z'].map((tag) => [tag, 4, 'en']), ['a', 3, 'en'], ['z2', 4, 'en'], ['b', 1, 'es']];
  const later = [
    ['a', 1, 'en'],
    ['b', 3, 'ja'],
  ];
  const posts = [...uses, ...later].map(([tag, count, language], id) =>
    post(id, T0 + id, Array(count).fill(tag), { language }),
  );
  await log(cloud, posts.slice(0, uses.length));
  await compactAll(cloud);
  await log(cloud, posts.slice(uses.length));
  await expectTotals(topOf(cloud), posts, [1, 2, 3]);
});

test('addresses never change, and keys that share one are counted apart', async () => {
  const posts = ['costarring', 'liquid', 'liquid', 'costarring', 'liquid'].map((tag, id) => post(id, T0 + id, [tag]));
  const totals = new Totals();
  for (const each of posts) totals.addPost({ ...each, userId: '' });
  const addresses = [];
  for (const view = new EntryDecoder(totals.encode()); view.next(); ) addresses.push(addressOf(view));
  expect(addresses).toEqual([3098851195, 3098851195]);
  const cloud = await newTotals();
  for (const each of posts) {
    await log(cloud, [each]);
    await compactAll(cloud);
  }
  await expectTotals(topOf(cloud), posts);
});

test('an account without a handle is stored without the id of a post, and keeps a handle that it had', async () => {
  const cloud = await newTotals();
  await log(cloud, [post(1, T0), post(20_000_002, T0, [], { handle: '' })]);
  await log(cloud, [post(30_000_003, T0, [], { userId: '8', handle: '' })]);
  expect(await topOf(cloud)('users', undefined, 'all')).toMatchObject([
    { userId: '7', handle: 'desk', count: 2 },
    { userId: '8', handle: '', count: 1 },
  ]);
  expect(String(Buffer.concat([...cloud.storage.files.values()]))).not.toContain('30000003');
});

const POSTS = somePosts(90, { users: 12, tags: 9 });

/** One compaction is done and not yet swept, and the log holds more. */
async function midway() {
  const cloud = await newTotals();
  await log(cloud, POSTS.slice(0, 30));
  await compactAll(cloud);
  await log(cloud, POSTS.slice(30, 45));
  await log(cloud, POSTS.slice(45, 60), 'b');
  return cloud;
}

async function expectToGoOn(cloud) {
  await expectTotals(topOf(cloud), POSTS.slice(0, 60), [2, 'all']);
  await log(cloud, POSTS.slice(60));
  await compactAll(cloud);
  await compactAll(cloud);
  await expectTotals(topOf(cloud), POSTS, [2, 'all']);
  const { layers } = await cloudTotalsStore(cloud).readHead();
  expect(filesOf(cloud)).toHaveLength(2 * layers.length + 1);
}

test('a compactor that dies after any write leaves exact totals, and the next ones leave no needless file', async () => {
  let writes = 1;
  for (let hasLived = false; !hasLived; writes++) {
    const cloud = await midway();
    hasLived = await livesThrough(writes, cloud, compactAll);
    await expectToGoOn(cloud);
  }
  expect(writes).toBeGreaterThan(8);
});

test.each([1, 2, 5, Infinity])(
  'so does one that a rival overtakes before any write, and dies after %d',
  async (rivalWrites) => {
    const outcomes = new Set();
    for (let at = 0; at < 7; at++) {
      const cloud = await midway();
      const rival = (mortal) => compactAll(mortal).then(() => compactAll(mortal));
      let writes = 0;
      const overtaken = withWrites(cloud, async (write) => {
        if (writes++ === at) await livesThrough(rivalWrites, cloud, rival);
        return write();
      });
      outcomes.add(await compactAll(overtaken));
      await expectToGoOn(cloud);
    }
    expect(outcomes.has('outrun')).toBe(rivalWrites >= 5);
  },
);

test.each([
  ['reader', (cloud) => expectTotals(topOf(cloud), POSTS.slice(0, 60), [2])],
  ['compactor', async (cloud) => expect(await compactAll(cloud)).toBe('outrun')],
])('a %s whose files are swept away under it does not fail', async (_, work) => {
  const cloud = await midway();
  let overtaking;
  async function* read(...args) {
    overtaking ??= compactAll(cloud).then(() => compactAll(cloud));
    await overtaking;
    yield* cloud.storage.read(...args);
  }
  await work({ ...cloud, storage: { ...cloud.storage, read } });
});

test('a stalled consumer that writes an overlapping file late counts nothing twice', async () => {
  const cloud = await newTotals();
  let overtaking;
  const stalled = withWrites(cloud, async (write) => {
    overtaking ??= log(cloud, POSTS.slice(0, 5))
      .then(() => compactAll(cloud))
      .then(() => log(cloud, POSTS.slice(0, 9)));
    await overtaking;
    return write();
  });
  await log(stalled, POSTS.slice(0, 9));
  await expectTotals(topOf(cloud), POSTS.slice(0, 9));
});

test.each([
  [/segment$/, (files, name) => files.delete(name), /the file that ends at \d+ is missing/],
  [/data$/, (files, name) => files.set(name, files.get(name).subarray(0, 50)), /data: is cut off/],
])('damage to %s is named, and no count is shown', async (pattern, damage, message) => {
  const cloud = await midway();
  damage(
    cloud.storage.files,
    filesOf(cloud).findLast((name) => pattern.test(name)),
  );
  await expect(topOf(cloud)('users', undefined, 'all')).rejects.toThrow(message);
});

test('hashtag items are refreshed at a bounded rate, the most used first, until all are current', async () => {
  const limits = { ...REFRESH_LIMITS };
  onTestFinished(() => Object.assign(REFRESH_LIMITS, limits));
  Object.assign(REFRESH_LIMITS, { changed: 3, inTurn: 4 });
  const cloud = await newTotals();
  const items = () => cloud.table.items().filter(({ ranking }) => ranking);
  await log(cloud, somePosts(200, { tags: 12 }));
  const rows = await topOf(cloud)('hashtags', ['en', 'es', 'ja'], 'all');
  await compactAll(cloud);
  expect(items().length).toBeLessThanOrEqual(9);
  expect(items()).toContainEqual(expect.objectContaining({ key: rows[0].hashtag, count: rows[0].count }));
  for (let call = 0; call < rows.length / 4; call++) await compactAll(cloud);
  const shown = items().map(({ pk, sk, count, latest }) => [pk, sk, count, JSON.parse(latest).map(([, id]) => id)]);
  const expected = rows.map((row) => [`hashtags#${row.hashtag}`, `#${row.language}`, row.count, row.latestPostIds]);
  expect(shown.sort()).toEqual(expected.sort());
});
