import { SplitShardCommand } from '@aws-sdk/client-kinesis';
import { expect, test } from 'vitest';
import { compactInCloud } from '../../../shared/stream/dynamodb/compactor.ts';
import { readCounters } from '../../../shared/stream/dynamodb/counters.ts';
import { latestWindows } from '../../../shared/stream/dynamodb/windows.ts';
import { consume } from '../../../shared/stream/kinesis/consume.ts';
import { putEnvelopes } from '../../../shared/stream/kinesis/kinesis.ts';
import { consumerOn, envelopeOf, expectCounts, recordsOf, startKinesis, startTable } from '../support/aws.ts';
import { livesThrough } from '../support/death.ts';
import { MemoryTable } from '../support/memory.ts';
import { naiveWindows, post, rulesOf, seeded, somePosts, T0 } from '../support/posts.ts';

const consumeOrDie = (consumer, records, writes) => livesThrough(writes, consumer, (dying) => consume(dying, records));
const compactOrDie = (consumer, writes) => livesThrough(writes, consumer, (dying) => compactInCloud(dying, () => true));

function inPairs(posts) {
  return posts.flatMap((_, index) => (index % 2 ? [] : envelopeOf(posts.slice(index, index + 2))));
}

test('after a death at each write in turn, and a redelivery with other bounds, every count is a clean run’s', async () => {
  const posts = somePosts(12, { seconds: 20, users: 3, tags: 3 });
  const envelopes = inPairs(posts);
  const records = recordsOf([...envelopes.slice(0, 3), 'garbage', envelopes[1], ...envelopes.slice(3)]);
  const rules = rulesOf({ window: '20s', alert: 3 });
  const crossing = new Set(naiveWindows(posts, rules).flatMap(({ alerts }) => alerts.map(({ hashtag }) => hashtag)));
  expect(crossing.size).toBeGreaterThan(0);
  let writes = 1;
  for (let hasLived = false; !hasLived; writes++) {
    const consumer = consumerOn(new MemoryTable(), rules);
    hasLived = await consumeOrDie(consumer, records.slice(0, 6), writes);
    const cut = 1 + (writes % 7);
    await consume(consumer, records.slice(0, cut));
    if (writes % 2) await compactOrDie(consumer, Infinity);
    await consume(consumer, records.slice(cut));
    await expectCounts(consumer, posts);
    expect(await readCounters(consumer.table)).toMatchObject({ posts: 12, setAside: 1 });
    expect(new Set(consumer.alerts.map(({ hashtag }) => hashtag))).toEqual(crossing);
    // Only a death between a publication and the note of it repeats an alert.
    expect(consumer.alerts.length).toBeLessThanOrEqual(crossing.size * 2);
  }
  expect(writes).toBeGreaterThan(20);
});

test.each([1, 2])(
  'shards and compactors that die at random and run at once count once, across a split (seed %i)',
  async (seed) => {
    const random = seeded(seed * 7919);
    const [{ table }, kinesis] = await Promise.all([startTable(), startKinesis(2)]);
    const { client, StreamName } = kinesis;
    const posts = somePosts(36, { seed, seconds: 20, users: 3, tags: 3 });
    const envelopes = inPairs(posts).map(({ id, text }, index) => {
      const seededId = `${seed}-${index}`;
      return { id: seededId, text: text.replace(id, seededId) };
    });
    await putEnvelopes(client, StreamName, envelopes.slice(0, 9));
    const [{ ShardId }] = await kinesis.activeShards();
    await client.send(
      new SplitShardCommand({ StreamName, ShardToSplit: ShardId, NewStartingHashKey: `${2n ** 126n}` }),
    );
    await kinesis.activeShards();
    // Three are sent twice, across the split.
    await putEnvelopes(client, StreamName, envelopes.slice(6));

    const consumer = consumerOn(table, rulesOf({ window: '20s', alert: 8 }));
    const shards = await kinesis.readShards();
    const finished = new Map();
    let deaths = 0;
    async function drain({ parent, records }) {
      await finished.get(parent);
      for (let done = 0; done < records.length; ) {
        const batch = records.slice(done, done + 1 + random(5));
        // Each shard's loop also runs a compactor, so that several compete.
        const [hasLived] = await Promise.all([
          consumeOrDie(consumer, batch, 1 + random(24)),
          compactOrDie(consumer, 1 + random(12)),
        ]);
        if (hasLived) done += batch.length;
        else deaths++;
      }
    }
    for (const shard of shards) finished.set(shard.id, drain(shard));
    await Promise.all(finished.values());

    expect(shards.filter(({ records }) => records.length > 0).length).toBeGreaterThanOrEqual(3);
    expect(deaths).toBeGreaterThan(0);
    await expectCounts(consumer, posts);
    expect(await readCounters(table)).toMatchObject({ posts: 36 });
  },
);

test('a slow shard’s older window replaces neither the newer item nor the newer file', async () => {
  const consumer = consumerOn(new MemoryTable(), rulesOf({ window: '10s' }));
  const posts = [post(1, T0, ['slow']), post(2, T0 + 1, ['fast'])];
  let isOvertaken = false;
  const create = async (location) => {
    if (!isOvertaken) await consume(consumer, recordsOf(envelopeOf([posts[1]]), { shardId: 'shardId-1' }));
    isOvertaken = true;
    return consumer.storage.create(location);
  };
  await consume({ ...consumer, storage: { ...consumer.storage, create } }, recordsOf(envelopeOf([posts[0]])));
  expect(await latestWindows(consumer, 9, 'all')).toMatchObject([{ posts: 2 }]);
  await expectCounts(consumer, posts);
});
