import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { PutItemCommand } from '@aws-sdk/client-dynamodb';
import { PutObjectCommand } from '@aws-sdk/client-s3';
import { expect, test } from 'vitest';
import { runCli } from '../support/cli.ts';
import { tempFolder } from '../support/files.ts';
import { deployedStream, topAnswers } from './deployed-stream.ts';

const CAPTURED = fileURLToPath(new URL('captured/0.2', import.meta.url));
const textOf = (name) => readFileSync(`${CAPTURED}/stream/${name}`, 'utf8');
const linesOf = (name) => textOf(name).trim().split('\n').map(JSON.parse);

async function restore({ table, s3 }) {
  for (const Item of linesOf('table.jsonl')) {
    if (Item.data?.B) Item.data.B = Buffer.from(Item.data.B, 'base64');
    if (Item.expiresAt) Item.expiresAt.N = String(Math.floor(Date.now() / 1000) + 3600);
    await table.client.send(new PutItemCommand({ TableName: 'table', Item }));
  }
  for (const { Key, base64 } of linesOf('bucket.jsonl'))
    await s3.client.send(new PutObjectCommand({ Bucket: 'bucket', Key, Body: Buffer.from(base64, 'base64') }));
}

test('a state folder of 0.2 gives the released answers, before and after it resumes', async () => {
  const { stopped, resumed } = JSON.parse(textOf('state-answers.json'));
  const folder = tempFolder({ 'posts.jsonl': readFileSync(`${CAPTURED}/batch/input/a.jsonl`) });
  const state = ['--state', `${folder}/state`];
  cpSync(`${CAPTURED}/stream/state`, `${folder}/state`, { recursive: true });
  writeFileSync(`${folder}/state/state.json`, textOf('state/state.json').replaceAll('/captured', folder));
  expect(await topAnswers(runCli, state)).toMatchObject(stopped);
  const args = ['stream', `${folder}/posts.jsonl`, '--window', '1d', '--slide', '12h', '--alert', '4', ...state];
  expect(await runCli(args)).toMatchObject({ status: 0 });
  expect(await topAnswers(runCli, state)).toMatchObject(resumed);
});

test('a table and a bucket of 0.2 give the released answers, as the stream goes on and once it is compacted', async () => {
  const { stopped, resumed, alertsAfterResuming } = JSON.parse(textOf('table-answers.json'));
  const stack = await deployedStream();
  const answers = () => topAnswers(runCli, ['--cloud'], stack.env);
  await restore(stack);
  expect(await answers()).toMatchObject(stopped);
  // The first record of each shard was counted already, as in a batch that is retried.
  const records = linesOf('records.jsonl').slice(4);
  for (const shard of ['0:', '1:']) await stack.consume(records.filter(({ eventID }) => eventID.includes(shard)));
  expect(await answers()).toMatchObject(resumed);
  await stack.compact();
  expect(await answers()).toMatchObject(resumed);
  expect(stack.alerts).toMatchObject(alertsAfterResuming);
});
