import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { PutItemCommand } from '@aws-sdk/client-dynamodb';
import { expect, test, vi } from 'vitest';
import { readCounters } from '../../../shared/stream/dynamodb/counters.ts';
import { DynamoTable } from '../../../shared/stream/dynamodb/dynamo.ts';
import { storedInCloud } from '../../../shared/stream/dynamodb/stored.ts';
import { latestWindows } from '../../../shared/stream/dynamodb/windows.ts';
import { consume } from '../../../shared/stream/kinesis/consume.ts';
import { jsonLines } from '../../support/files.ts';
import { awsProxy, consumerOn, envelopeOf, expectCounts, recordsOf, startTable } from '../support/aws.ts';
import { asked } from '../support/jobs.ts';
import { MemoryTable } from '../support/memory.ts';
import { asTweet, post, rulesOf, skeet, somePosts, T0, toot } from '../support/posts.ts';

const ONE_PANE = rulesOf({ window: '10s' });

function aggregate(payloads) {
  const varint = (value) => (value < 128 ? [value] : [(value % 128) | 128, ...varint(value >> 7)]);
  const field = (number, bytes) => Buffer.from([number * 8 + 2, ...varint(bytes.length), ...bytes]);
  const records = payloads.map((text) => field(3, [8, 0, ...field(3, Buffer.from(text))]));
  const message = Buffer.concat([field(1, Buffer.from('key')), ...records]);
  return Buffer.concat([Buffer.from('f3899ac2', 'hex'), message, createHash('md5').update(message).digest()]);
}

function setAsideIn({ setAsideFolder }) {
  const folder = `${setAsideFolder}/shardId-0`;
  const files = readdirSync(folder).sort((a, b) => Number.parseInt(a, 10) - Number.parseInt(b, 10));
  return files
    .flatMap((name) => JSON.parse(readFileSync(`${folder}/${name}`, 'utf8')).parts)
    .map(({ reason, payloadBase64 }) => [reason, Buffer.from(payloadBase64, 'base64')]);
}

test('raw tweets, toots and Jetstream events count: alone, indented, on lines and aggregated', async () => {
  const consumer = consumerOn(new MemoryTable(), ONE_PANE);
  const tweet = (id) => asTweet(post(id, T0, ['Fiesta']));
  const payloads = [
    JSON.stringify(tweet(1)),
    JSON.stringify(tweet(2), null, 2),
    jsonLines([tweet(3), { delete: { status: {} } }, toot(4, ['fiesta'])]),
    aggregate([JSON.stringify(skeet(5, T0)), JSON.stringify(tweet(6))]),
  ];
  expect(await consume(consumer, recordsOf(payloads, { arrivalMs: T0 + 500 }))).toMatchObject({
    posts: 6,
    late: 0,
    setAside: 0,
  });
  expect(await latestWindows(consumer, 9, 10)).toMatchObject([{ hashtags: [{ hashtag: 'fiesta', count: 6 }] }]);
});

test('a raw post dated 2014 or 2099 counts in the totals and moves no window', async () => {
  const consumer = consumerOn(new MemoryTable(), ONE_PANE);
  const times = [Date.UTC(2014, 0), Date.UTC(2099, 0), T0 + 1000, T0 - 1000, T0 - 11_000, 1e300];
  const payloads = times.map((timeMs, id) => JSON.stringify(asTweet(post(id, timeMs, ['a']))));
  expect(await consume(consumer, recordsOf(payloads, { arrivalMs: T0 + 2000 }))).toMatchObject({ posts: 6, late: 4 });
  const stored = [...consumer.table.partitions.get('windows#10000/10000').keys()];
  expect(stored.sort()).toEqual(['2019-07-03T06:29:50.000Z', '2019-07-03T06:30:00.000Z']);
  expect(await storedInCloud(consumer).totals('hashtags', ['en'], 1)).toMatchObject([{ count: 6 }]);
});

test('the stack’s selection applies to raw records, and dates a toot by its arrival', async () => {
  const { reading } = asked({ from: '2019-01-01', without: ['advert'] });
  const consumer = { ...consumerOn(new MemoryTable(), ONE_PANE), reading };
  const records = [toot(1), skeet(2, T0, 'an #advert'), skeet(3, Date.UTC(2018, 0)), skeet(4, T0)];
  expect(await consume(consumer, recordsOf([jsonLines(records)], { arrivalMs: T0 }))).toMatchObject({ posts: 2 });
});

test('garbage is set aside with its payload and counted once, and the shard moves on', async () => {
  const consumer = consumerOn((await startTable()).table);
  const posts = somePosts(4, { seconds: 1 });
  const garbage = [
    [Buffer.from([0xff, 0, 10, 0x80]), /not valid JSON/],
    ['{"hello": "world"}', /no known kind/],
    ['{"id_str": "1", "text": "by nobody"}', /no author/],
    ['{"tallybird":2,"id":"a","posts":[]}', /format version 2/],
    ['{"tallybird":1,"id":"a","posts":[[1]]}', /damaged envelope/],
    [aggregate(['{}']).subarray(0, -1), /damaged KPL/],
    ['', /not valid JSON/],
  ];
  const mixed = jsonLines([asTweet(posts[3]), '{"cut']);
  const payloads = [...garbage.map(([payload]) => payload), ...envelopeOf(posts.slice(0, 3)), mixed];
  const records = recordsOf(payloads, { arrivalMs: T0 });
  expect(await consume(consumer, records)).toMatchObject({ posts: 4, setAside: 8 });
  expect(await consume(consumer, records)).toMatchObject({ posts: 0, setAside: 0 });
  expect(setAsideIn(consumer)).toEqual(
    [...garbage, ['{"cut', /not valid/]].map(([payload, why]) => [expect.stringMatching(why), Buffer.from(payload)]),
  );
  await expectCounts(consumer, posts);
});

test('throttled requests and reads that succeed in part lose nothing, and nothing scans', async () => {
  const { endpoint } = await startTable();
  const operations = [];
  const proxy = await awsProxy(endpoint, async (operation, input, forward) => {
    if (operations.push(operation) % 9 === 0)
      return { status: 400, output: { __type: 'x#ProvisionedThroughputExceededException', message: 'slow down' } };
    const put = input.RequestItems?.table.Keys.splice(3) ?? [];
    const reply = await forward(input);
    if (put.length > 0) reply.output.UnprocessedKeys = { table: { Keys: put } };
    return reply;
  });
  const consumer = consumerOn(new DynamoTable('table', { endpoint: proxy }), ONE_PANE);
  const posts = somePosts(12, { seconds: 5, users: 3, tags: 3 });
  await consume(consumer, recordsOf(envelopeOf(posts.slice(0, 6))));
  await consume(consumer, recordsOf(envelopeOf(posts.slice(6)), { first: 20 }));
  await expectCounts(consumer, posts);
  expect(new Set(operations)).toEqual(new Set(['BatchGetItem', 'PutItem', 'Query']));
});

test('every read by key is strongly consistent, since a stale mark would count a batch twice', async () => {
  const reads = [];
  const proxy = await awsProxy((await startTable()).endpoint, (operation, input, forward) => {
    const { ConsistentRead } = input.RequestItems?.table ?? input;
    if (operation !== 'PutItem') reads.push(`${operation} ${ConsistentRead}`);
    return forward(input);
  });
  await consume(consumerOn(new DynamoTable('table', { endpoint: proxy })), recordsOf(envelopeOf([post(1, T0)])));
  expect(new Set(reads)).toEqual(new Set(['BatchGetItem true', 'Query true']));
});

test('a pane of 100,000 distinct tags breaks no item limit', async () => {
  const consumer = { ...consumerOn((await startTable()).table, ONE_PANE), keepsTotals: false };
  const tag = (number) => createHash('md5').update(String(number)).digest('base64url').slice(0, 10);
  const tags = (from) => Array.from({ length: 100 }, (_, index) => tag(from + index));
  const posts = Array.from({ length: 1000 }, (_, index) => post(index, T0, tags(index * 100)));
  await consume(consumer, recordsOf(envelopeOf(posts)));
  await consume(consumer, recordsOf(envelopeOf([post(1000, T0, [tag(99_999)])]), { first: 1000 }));
  const [pane] = await consumer.table.get([{ pk: `pane#10000#${T0}`, sk: 'shardId-0' }]);
  expect(pane.chunks).toBeGreaterThan(1);
  const [{ hashtags }] = await latestWindows(consumer, 1, 'all');
  expect([hashtags.length, hashtags[0]]).toEqual([100_000, { hashtag: tag(99_999), count: 2 }]);
});

test('tags longer than a key, or than an item, are counted apart', async () => {
  const consumer = consumerOn((await startTable()).table, rulesOf({ window: '10s', alert: 2 }));
  const [long, huge] = ['語'.repeat(1500), '語'.repeat(150_000)];
  const tweet = asTweet(post(1, T0, [`${long}a`, `${long}a`, `${long}b`, `${huge}a`, `${huge}b`]));
  await consume(consumer, recordsOf([JSON.stringify(tweet)], { arrivalMs: T0 }));
  const rows = await storedInCloud(consumer).totals('hashtags', ['en'], 10);
  expect(rows.map(({ hashtag, count }) => [hashtag.length, count])).toEqual([
    [1501, 2],
    [1501, 1],
    [4000, 1],
    [4000, 1],
  ]);
  expect(consumer.alerts).toMatchObject([{ hashtag: `${long}a` }]);
});

test('an alert is published at each crossing, not while the tag stays above, whichever shard is ahead', async () => {
  const consumer = consumerOn(new MemoryTable(), rulesOf({ alert: 2 }));
  const seconds = [20, 21, 10, 11, 30, 31, 40, 200, 201];
  for (const [index, second] of seconds.entries()) {
    const envelopes = envelopeOf([post(index, T0 + second * 1000, ['storm'])]);
    await consume(consumer, recordsOf(envelopes, { first: index, shardId: `shardId-${index % 2}` }));
  }
  expect(consumer.alerts).toEqual(
    [0, 180].map((second) => ({
      version: 1,
      hashtag: 'storm',
      count: 2,
      threshold: 2,
      start: new Date(T0 + second * 1000).toISOString(),
      end: new Date(T0 + second * 1000 + 30_000).toISOString(),
    })),
  );
});

test('however many keys a batch has, its totals cost one file and one write to the table', async () => {
  const consumer = consumerOn(new MemoryTable());
  await consume(consumer, recordsOf(envelopeOf([post(1, T0)]), { first: 1 }));
  const [get, put] = [vi.spyOn(consumer.table, 'get'), vi.spyOn(consumer.table, 'put')];
  await consume(consumer, recordsOf(envelopeOf(somePosts(300, { users: 200, tags: 100 }))));
  const ofTotals = (keys) => keys.map(({ pk }) => pk).filter((pk) => /^(?:totals|users|hashtags)#/.test(pk));
  expect(ofTotals(get.mock.calls.flat(2))).toEqual(['totals#head', 'totals#marks']);
  expect(ofTotals(put.mock.calls.flat())).toEqual(['totals#marks']);
  expect(readdirSync(`${consumer.totalsFolder}/log/shardId-0`)).toHaveLength(2);
});

test.each(['/totals/', '/windows/'])('a write to %s that fails makes the whole batch fail', async (folder) => {
  const consumer = consumerOn(new MemoryTable());
  const { storage } = consumer;
  const create = (location) =>
    location.includes(folder) ? Promise.reject(new Error('503')) : storage.create(location);
  const posts = somePosts(20);
  const records = recordsOf(envelopeOf(posts));
  await expect(consume({ ...consumer, storage: { ...storage, create } }, records)).rejects.toThrow('503');
  await consume(consumer, records);
  await expectCounts(consumer, posts);
});

test('an item of an unknown version is named, not misread', async () => {
  const { table } = await startTable();
  const Item = { pk: { S: 'counters' }, sk: { S: 'shardId-0' }, version: { N: '7' } };
  await table.client.send(new PutItemCommand({ TableName: 'table', Item }));
  await expect(readCounters(table)).rejects.toThrow('item counters: has format version 7');
});

test('an expired window that DynamoDB has yet to delete is neither shown nor in the way', async () => {
  const consumer = consumerOn((await startTable()).table, ONE_PANE);
  await consumer.table.put({ pk: 'windows#10000/10000', sk: new Date(T0).toISOString(), revision: 99, expiresAt: 1 });
  expect(await latestWindows(consumer, 9, 10)).toEqual([]);
  await consume(consumer, recordsOf(envelopeOf([post(1, T0)])));
  expect(await latestWindows(consumer, 9, 10)).toMatchObject([{ posts: 1 }]);
});
