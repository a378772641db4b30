import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { PutItemCommand } from '@aws-sdk/client-dynamodb';
import { expect, test } from 'vitest';
import { openStream } from '../../cli/stream/api.ts';
import { storedInCloud } from '../../shared/stream/dynamodb/stored.ts';
import { expiryIn } from '../../shared/stream/dynamodb/table.ts';
import { consume } from '../../shared/stream/kinesis/consume.ts';
import { storedLocally } from '../../shared/stream/local/stored.ts';
import { consumerOn, startTable } from '../stream/support/aws.ts';
import { rulesOf } from '../stream/support/posts.ts';
import { tempFolder } from '../support/files.ts';

const CAPTURED = fileURLToPath(new URL('captured/stream', import.meta.url));
const textOf = (name) => readFileSync(`${CAPTURED}/${name}`, 'utf8');
const linesOf = (name) => textOf(name).trim().split('\n').map(JSON.parse);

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
async function releasedTable() {
  const { table } = await startTable();
  for (const Item of linesOf('table.jsonl')) {
    if (Item.data) Item.data.B = Buffer.from(Item.data.B, 'base64');
    if (Item.expiresAt) Item.expiresAt.N = String(expiryIn(1));
    await table.client.send(new PutItemCommand({ TableName: 'table', Item }));
  }
  return table;
}

test('a released state folder gives the released answers, before and after it resumes', async () => {
  const { stopped, resumed } = JSON.parse(textOf('state-answers.json'));
  const options = releasedState();
  expect(await answersOf(storedLocally(options.state))).toEqual(stopped);
  for await (const _ of openStream(options));
  expect(await answersOf(storedLocally(options.state))).toEqual(resumed);
});

test('a released table gives the released answers, before and after the stream goes on', async () => {
  const { stopped, resumed, alertsAfterResuming } = JSON.parse(textOf('table-answers.json'));
  const consumer = consumerOn(await releasedTable(), rulesOf({ alert: 6 }));
  expect(await answersOf(storedInCloud(consumer))).toEqual(stopped);
  const records = linesOf('records.jsonl').map((record) => ({ ...record, data: Buffer.from(record.text) }));
  await consume(consumer, records.slice(6));
  expect(await answersOf(storedInCloud(consumer))).toEqual(resumed);
  expect(consumer.alerts).toEqual(alertsAfterResuming);
});
