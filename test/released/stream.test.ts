import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { PutItemCommand } from '@aws-sdk/client-dynamodb';
import { unmarshall } from '@aws-sdk/util-dynamodb';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openStream } from '../../cli/stream/api.ts';
import { folderStorage } from '../../shared/storage/folder.ts';
import { compactInCloud } from '../../shared/stream/dynamodb/compactor.ts';
import { storedInCloud } from '../../shared/stream/dynamodb/stored.ts';
import { expiryIn } from '../../shared/stream/dynamodb/table.ts';
import { cloudTotalsStore } from '../../shared/stream/dynamodb/totals-store.ts';
import { consume } from '../../shared/stream/kinesis/consume.ts';
import { storedLocally } from '../../shared/stream/local/stored.ts';
import { consumerOn, startTable } from '../stream/support/aws.ts';
import { livesThrough } from '../stream/support/death.ts';
import { countInto } from '../stream/support/local.ts';
import { MemoryTable } from '../stream/support/memory.ts';
import { rulesOf } from '../stream/support/posts.ts';
import { tempFolder } from '../support/files.ts';

const CAPTURED = fileURLToPath(new URL('captured/stream', import.meta.url));
const textOf = (name) => readFileSync(`${CAPTURED}/${name}`, 'utf8');
const linesOf = (name) => textOf(name).trim().split('\n').map(JSON.parse);
const RECORDS = linesOf('records.jsonl').map((record) => ({ ...record, data: Buffer.from(record.text) }));
const TABLE_ANSWERS = JSON.parse(textOf('table-answers.json'));

const compactAll = (consumer) => compactInCloud(consumer, () => true);
const isCarriedOver = async (consumer) => (await cloudTotalsStore(consumer).readHead()).carryOver.isDone;

function passMinutes(minutes) {
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + minutes * 60_000 });
  onTestFinished(vi.useRealTimers);
}

async function answersOf(stored) {
  return {
    hashtags: await stored.totals('hashtags', undefined, 'all'),
    hashtagsByLanguage: await stored.totals('hashtags', ['en', 'es'], 3),
    users: await stored.totals('users', undefined, 'all'),
    usersByLanguage: await stored.totals('users', ['en', 'es'], 3),
    windows: await stored.windows(100, 10),
    posts: (await stored.counters()).posts,
  };
}

/** A replay that was stopped after 35 of its 60 posts, with three windows still open. */
function releasedState() {
  const folder = tempFolder({ 'posts.jsonl': textOf('posts.jsonl') });
  cpSync(`${CAPTURED}/state`, `${folder}/state`, { recursive: true });
  writeFileSync(`${folder}/state/state.json`, textOf('state/state.json').replaceAll('/captured', folder));
  return { sources: [`${folder}/posts.jsonl`], state: `${folder}/state` };
}

/** Two shards had counted 6 of the 12 records, and the consumer died partway through the totals of two more. */
function releasedItems() {
  return linesOf('table.jsonl').map((Item) => {
    if (Item.data) Item.data.B = Buffer.from(Item.data.B, 'base64');
    if (Item.expiresAt) Item.expiresAt.N = String(expiryIn(1));
    return Item;
  });
}

async function releasedTable() {
  const { table } = await startTable();
  for (const Item of releasedItems()) await table.client.send(new PutItemCommand({ TableName: 'table', Item }));
  return table;
}

/** The same in memory, padded with empty pages so that the carry-over takes several rounds. */
async function releasedInMemory(pagesPerItem = 1) {
  const table = new MemoryTable();
  for (const item of releasedItems()) await table.put(unmarshall(item));
  table.pageSize = 1;
  const scan = table.scanOldTotals.bind(table);
  table.scanOldTotals = async (after) =>
    after?.padding > 0
      ? { items: [], cursor: { ...after, padding: after.padding - 1 } }
      : scan(after).then(({ items, cursor }) => ({
          items,
          cursor: cursor && { ...cursor, padding: pagesPerItem - 1 },
        }));
  return consumerOn(table, rulesOf({ alert: 6 }));
}

test('a released state folder gives the released answers, before and after it resumes', async () => {
  const { stopped, resumed } = JSON.parse(textOf('state-answers.json'));
  const options = releasedState();
  expect(await answersOf(storedLocally(options.state))).toEqual(stopped);
  for await (const _ of openStream(options));
  expect(await answersOf(storedLocally(options.state))).toEqual(resumed);
});

test('a released table gives the released answers, before and after the stream goes on', async () => {
  const { stopped, resumed, alertsAfterResuming } = TABLE_ANSWERS;
  const consumer = consumerOn(await releasedTable(), rulesOf({ alert: 6 }));
  expect(await answersOf(storedInCloud(consumer))).toEqual(stopped);
  await consume(consumer, RECORDS.slice(6));
  expect(await answersOf(storedInCloud(consumer))).toEqual(resumed);
  passMinutes(7);
  await compactAll(consumer);
  expect(await isCarriedOver(consumer)).toBe(true);
  expect(await answersOf(storedInCloud(consumer))).toEqual(resumed);
  expect(new Set(consumer.alerts)).toEqual(new Set(alertsAfterResuming));
});

test('a released state survives a kill at any write of its conversion, and the release then refuses it', async () => {
  const { stopped, resumed } = JSON.parse(textOf('state-answers.json'));
  for (let writes = 1, hasLived = false; !hasLived; writes++) {
    const options = releasedState();
    hasLived = await livesThrough(writes, { storage: folderStorage }, ({ storage }) =>
      countInto(options.state, [], storage),
    );
    expect(await answersOf(storedLocally(options.state))).toEqual(stopped);
    for await (const _ of openStream(options));
    expect(await answersOf(storedLocally(options.state))).toEqual(resumed);
    expect(JSON.parse(readFileSync(`${options.state}/state.json`, 'utf8')).version).toBe(2);
  }
});

test('the windows of a released state are removed only when that is asked for', async () => {
  const windowsAfter = async (keepWindows) => {
    const options = { ...releasedState(), keepWindows };
    for await (const _ of openStream(options));
    return readdirSync(`${options.state}/windows`);
  };
  const all = await windowsAfter(undefined);
  expect(all).toEqual(expect.arrayContaining(readdirSync(`${CAPTURED}/state/windows`)));
  expect(await windowsAfter('20s')).toEqual(all.slice(-3));
});

test('a released table’s carry-over survives a death at any write, before or after the half-counted batch', async () => {
  let writes = 1;
  for (let hasLived = false; !hasLived; writes++) {
    const consumer = await releasedInMemory(4);
    const cut = 6 + (writes % 4);
    await consume(consumer, RECORDS.slice(6, cut));
    await compactAll(consumer);
    passMinutes(7);
    hasLived = await livesThrough(writes, consumer, compactAll);
    await consume(consumer, RECORDS.slice(cut));
    await compactAll(consumer);
    expect(await answersOf(storedInCloud(consumer))).toEqual(TABLE_ANSWERS.resumed);
  }
  expect(writes).toBeGreaterThan(15);
});

test('the carry-over waits for the old consumer to end, and changes no item until it is done', async () => {
  const consumer = await releasedInMemory(4);
  const totalItems = () => consumer.table.items().filter(({ ranking }) => ranking);
  const before = totalItems();
  await consume(consumer, RECORDS.slice(6));
  await compactAll(consumer);
  await expect(answersOf(storedInCloud(consumer))).rejects.toThrow('are still to be carried over');
  passMinutes(7);
  await compactInCloud(consumer, () => false);
  expect([await isCarriedOver(consumer), totalItems()]).toEqual([false, before]);
  await compactAll(consumer);
  const [{ hashtag, count }] = TABLE_ANSWERS.resumed.hashtagsByLanguage;
  expect(await consumer.table.get([{ pk: `hashtags#${hashtag}`, sk: '#en' }])).toMatchObject([{ count }]);
  expect(await consumer.table.get([{ pk: 'counters', sk: RECORDS[6].shardId }])).toMatchObject([{ version: 2 }]);
});

test('a reader that the carry-over overtakes does not take refreshed items for old totals', async () => {
  const consumer = await releasedInMemory();
  await consume(consumer, RECORDS.slice(6));
  passMinutes(7);
  let overtaking;
  async function scanOldTotals(after) {
    overtaking ??= compactAll(consumer);
    await overtaking;
    return consumer.table.scanOldTotals(after);
  }
  const table = Object.assign(Object.create(consumer.table), { scanOldTotals });
  expect(await answersOf(storedInCloud({ ...consumer, table }))).toEqual(TABLE_ANSWERS.resumed);
});
