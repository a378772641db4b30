import { expect, test } from 'vitest';
import { folderStorage as storage } from '../../../shared/storage/folder.ts';
import { consume } from '../../../shared/stream/kinesis/consume.ts';
import { produceWithCheckpoint } from '../../../shared/stream/kinesis/hosted-producer.ts';
import { createKinesisClient, putEnvelopes } from '../../../shared/stream/kinesis/kinesis.ts';
import { Producer } from '../../../shared/stream/kinesis/producer.ts';
import { filesSource } from '../../../shared/stream/sources/replay.ts';
import { jsonLines, tempFolder } from '../../support/files.ts';
import { awsProxy, consumerOn, envelopeOf, expectCounts, recordsOf, startKinesis } from '../support/aws.ts';
import { MemoryTable } from '../support/memory.ts';
import { asTweet, post, rulesOf, somePosts, T0 } from '../support/posts.ts';

test('when PutRecords fails in part, only those entries are sent again', async () => {
  const kinesis = await startKinesis();
  const requests = [];
  const endpoint = await awsProxy(kinesis.endpoint, async (_, input, forward) => {
    requests.push(input.Records.map(({ PartitionKey }) => PartitionKey).join(''));
    const { output } = await forward({ ...input, Records: input.Records.filter((_, index) => index % 2 === 0) });
    const refused = { ErrorCode: 'ProvisionedThroughputExceededException' };
    const Records = input.Records.map((_, index) => (index % 2 ? refused : output.Records[index / 2]));
    return { output: { Records, FailedRecordCount: Records.length >> 1 } };
  });
  const envelopes = [...'abcde'].map((id) => ({ id, text: id }));
  await putEnvelopes(createKinesisClient({ endpoint }), kinesis.StreamName, envelopes);
  expect(requests).toEqual(['abcde', 'bd', 'd']);
  expect((await kinesis.readAll()).map(({ data }) => String(data)).sort()).toEqual([...'abcde']);
});

test('a request that Kinesis took, and whose answer was lost, counts once', async () => {
  const kinesis = await startKinesis(2);
  let calls = 0;
  const endpoint = await awsProxy(kinesis.endpoint, async (_, input, forward) => {
    const reply = await forward(input);
    return calls++ === 0 ? { status: 500, output: {} } : reply;
  });
  const posts = somePosts(20);
  await putEnvelopes(createKinesisClient({ endpoint }), kinesis.StreamName, envelopeOf(posts));
  const records = await kinesis.readAll();
  const consumer = consumerOn(new MemoryTable());
  await consume(consumer, records);
  expect(records).toHaveLength(2);
  await expectCounts(consumer, posts);
});

test('an upload counts once, though its sender dies around each send and runs twice at once', async () => {
  const posts = somePosts(2100);
  const file = await storage.stat(`${tempFolder({ 'a.jsonl': jsonLines(posts.map(asTweet)) })}/a.jsonl`);
  const table = new MemoryTable();
  const sent = [];
  const upload = (send) =>
    produceWithCheckpoint('upload#a', filesSource([file], { storage, reading: {} }), {
      table,
      rules: rulesOf(),
      flushMs: 0,
      send,
      warn: expect.unreachable,
    });
  const dyingAfter = (count) => async (envelopes) => {
    sent.push(...envelopes.slice(0, count));
    throw new Error('died');
  };
  const send = async (envelopes) => void sent.push(...envelopes);
  await expect(upload(dyingAfter(0))).rejects.toThrow('died');
  await expect(upload(dyingAfter(2))).rejects.toThrow('died');
  await Promise.all([upload(send), upload(send)]);
  const sentBefore = sent.length;
  await upload(send);

  expect(sent).toHaveLength(sentBefore);
  expect(new Set(sent.map(({ id }) => id)).size).toBeLessThan(sent.length);
  const consumer = consumerOn(table);
  await consume(consumer, recordsOf(sent));
  await expectCounts(consumer, posts);
});

test('a post too large for any record is reported, and the others are sent', async () => {
  const [sent, warnings] = [[], []];
  const producer = new Producer({ send: async (some) => void sent.push(...some), warn: (text) => warnings.push(text) });
  await producer.accept([post(1, T0, Array(300).fill('a'.repeat(4000))), post(2, T0)]);
  await producer.finish();
  expect(warnings).toEqual([expect.stringContaining('post 1 is left out')]);
  expect(sent.map(({ text }) => JSON.parse(text).posts.length)).toEqual([1]);
});
