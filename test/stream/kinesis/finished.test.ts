import { QueryCommand } from '@aws-sdk/client-dynamodb';
import { afterEach, expect, test, vi } from 'vitest';
import { finishedAttributes } from '../../../shared/stream/dynamodb/finished.ts';
import { finishQuietWindows } from '../../../shared/stream/dynamodb/finisher.ts';
import { latestWindows } from '../../../shared/stream/dynamodb/windows.ts';
import { consume } from '../../../shared/stream/kinesis/consume.ts';
import { tweet } from '../../support/tweets.ts';
import { consumerOn, envelopeOf, recordsOf, startTable } from '../support/aws.ts';
import { livesThrough } from '../support/death.ts';
import { asked, crowd } from '../support/jobs.ts';
import { MemoryTable } from '../support/memory.ts';
import { rulesOf, T0 } from '../support/posts.ts';

const ONE_PANE = rulesOf({ window: '10s' });
const FINISHED = 'finished#10s/10s';
const at = (seconds) => vi.setSystemTime(T0 + seconds * 1000);
afterEach(() => void vi.useRealTimers());

/** A consumer, and a way to give it the next tweets. */
function streamOf(request, table = new MemoryTable(), rules = ONE_PANE) {
  const consumer = { ...consumerOn(table, rules, asked(request).questions), keepsTotals: false };
  let batches = 0;
  const batchOf = (tweets) =>
    recordsOf(envelopeOf(asked(request, tweets).posts, consumer.questions), { first: ++batches * 10_000 });
  const finished = () => [...(table.partitions.get(FINISHED)?.values() ?? [])];
  return { consumer, batchOf, finished, send: (tweets) => consume(consumer, batchOf(tweets)) };
}

test('one query gives a finished window as plain attributes', async () => {
  const { table } = await startTable();
  await streamOf({ jobs: ['words'] }, table).send([tweet({ text: 'owls', tags: ['Fest'], timestamp_ms: String(T0) })]);
  const query = { KeyConditionExpression: 'pk = :key', ExpressionAttributeValues: { ':key': { S: FINISHED } } };
  expect((await table.client.send(new QueryCommand({ TableName: 'table', ...query }))).Items).toMatchObject([
    {
      sk: { S: '2019-07-03T06:30:00.000Z' },
      end: { S: '2019-07-03T06:30:10.000Z' },
      posts: { N: '1' },
      hashtags: { L: [{ M: { hashtag: { S: 'fest' }, count: { N: '1' } } }] },
      results: { M: { words: { L: [{ M: { word: { S: 'owls' }, count: { N: '1' } } }] } } },
    },
  ]);
});

test('a row comes back from the table whatever its columns are called, and however large its number is', async () => {
  const { table } = await startTable();
  const item = { pk: FINISHED, sk: '-', revision: 1, results: { own: [{ constructor: 'a', count: 2 ** 60 }] } };
  await table.put(item);
  expect(JSON.stringify((await table.get([item]))[0].results)).toBe(JSON.stringify(item.results));
});

test('a live window is finished by the first post of the next slide, and only then', async () => {
  const { consumer, send, finished } = streamOf({ jobs: ['hashtags'] });
  at(9.999);
  await send(crowd('a', 2, T0));
  expect(finished()).toEqual([]);
  at(10);
  await send(crowd('b', 1, T0 + 10_000));
  expect(finished()).toMatchObject([{ posts: 2, results: { hashtags: [{ hashtag: 'a', count: 2 }] } }]);
  const put = vi.spyOn(consumer.table, 'put');
  await send(crowd('b', 1, T0 + 10_001));
  expect(put.mock.calls.filter(([{ pk }]) => pk === FINISHED)).toEqual([]);
});

test('a window that ends while it is being stored is finished by the same batch', async () => {
  const { consumer, batchOf, finished } = streamOf({});
  const create = (location) => {
    at(10);
    return consumer.storage.create(location);
  };
  at(9);
  await consume({ ...consumer, storage: { ...consumer.storage, create } }, batchOf(crowd('a', 2, T0)));
  expect(finished()).toMatchObject([{ posts: 2 }]);
});

test.each([
  [
    'the schedule, in a quiet stream',
    ({ consumer }) =>
      (dying = consumer) =>
        finishQuietWindows(dying),
  ],
  [
    'the next slide’s batch',
    ({ consumer, batchOf }) => {
      const batch = batchOf(crowd('c', 1, T0 + 20_000));
      return (dying = consumer) => consume(dying, batch);
    },
  ],
])('a rising hashtag reaches the topic through %s, after a death at any write', async (_, finisherOf) => {
  let writes = 1;
  for (let hasLived = false; !hasLived; writes++) {
    const stream = streamOf({ jobs: ['rising'], alertScore: 25 });
    const { consumer, send, finished } = stream;
    at(19);
    await send([...crowd('a', 1, T0), ...crowd('b', 6, T0 + 10_000)]);
    at(35);
    const finish = finisherOf(stream);
    hasLived = await livesThrough(writes, consumer, finish);
    await finish();
    expect(finished().find(({ sk }) => sk.includes('30:10'))).toMatchObject({
      posts: 6,
      risingAlerts: [{ hashtag: 'b' }],
    });
    expect((await latestWindows(consumer, 9, 'all'))[1].results.rising).toHaveLength(1);
    expect(consumer.alerts[0]).toMatchObject({
      job: 'rising',
      hashtag: 'b',
      accounts: 6,
      before: 0,
      score: 25,
      threshold: 25,
    });
    if (hasLived) expect(consumer.alerts).toHaveLength(1);
  }
  expect(writes).toBeGreaterThan(6);
});

test('the schedule leaves a window to the batches for 15 seconds, and finishes none twice', async () => {
  const { consumer, send, finished } = streamOf({});
  at(10);
  await send([...crowd('a', 1, T0), ...crowd('b', 1, T0 + 10_000)]);
  const create = vi.fn(consumer.storage.create);
  const finishAt = (seconds) => {
    at(seconds);
    return finishQuietWindows({ ...consumer, storage: { ...consumer.storage, create } });
  };
  await finishAt(34.999);
  expect(create).not.toHaveBeenCalled();
  await finishAt(35);
  await finishAt(95);
  expect([create.mock.calls.length, finished().length]).toEqual([1, 2]);
});

test('a post in the window before changes the rises of a window that was finished', async () => {
  const { consumer, send } = streamOf({ jobs: ['rising'] });
  await send([...crowd('a', 1, T0), ...crowd('b', 6, T0 + 10_000)]);
  await send(crowd('b', 2, T0 + 1));
  for (const top of [10, 'all'])
    expect((await latestWindows(consumer, 1, top))[0].results.rising).toMatchObject([{ accounts: 6, before: 2 }]);
});

test('a window of a million different words breaks no limit of the table', async () => {
  const { consumer, send } = streamOf({ jobs: ['words'] }, (await startTable()).table);
  const letters = (number) => `w${number.toString(26).replace(/\d/g, (digit) => 'qrstuvwxyz'[digit])}qq`;
  const text = (from) => Array.from({ length: 1000 }, (_, index) => letters(from + index)).join(' ');
  const tweetOf = (text) => tweet({ text, timestamp_ms: String(T0) });
  await send(Array.from({ length: 1000 }, (_, index) => tweetOf(text(index * 1000))));
  await send([tweetOf(letters(999_999))]);
  const [[{ results: inTable }], [{ results: inFile }]] = await Promise.all(
    [100, 'all'].map((top) => latestWindows(consumer, 1, top)),
  );
  expect([inTable.words.length, inFile.words.length]).toEqual([100, 1000]);
  expect(inTable.words[0]).toMatchObject({ word: letters(999_999), count: 2 });
});

test('rankings that outgrow an item are cut there, and are read from the window’s file', async () => {
  const { table } = await startTable();
  const { consumer, send } = streamOf({ jobs: ['hashtags'] }, table);
  const tags = Array.from({ length: 100 }, (_, index) => `${'語'.repeat(3000)}${index}`);
  await send(tags.map((tag) => tweet({ tags: [tag], timestamp_ms: String(T0) })));
  const [item] = await table.get([{ pk: FINISHED, sk: new Date(T0).toISOString() }]);
  expect([item.cut, item.hashtags.length]).toEqual([['hashtags', 'results.hashtags'], 10]);
  const [window] = await latestWindows(consumer, 1, 100);
  expect(window.results.hashtags).toHaveLength(100);
  expect(
    finishedAttributes({ ...window, results: undefined, hashtags: window.hashtags.slice(0, 13) }).cut,
  ).toBeUndefined();
});
