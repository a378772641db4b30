// The consumer's and the compactor's bundles, through the AWS SDK, for a quarter of an hour of a stream.
// It checks their counts, and gives their CPU time and a model of the monthly bill:
// [--minutes N] [posts a second:accounts[:jobs] …]
import assert from 'node:assert/strict';
import { parseArgs } from 'node:util';
import { VARIABLES } from '../shared/deployment/names.ts';
import { COMPACTOR, CONSUMER, STREAM_PREFIXES, STREAM_VARIABLES } from '../shared/deployment/stream-names.ts';
import { writeObject } from '../shared/storage/objects.ts';
import type { Storage } from '../shared/storage/storage.ts';
import { finishedPartition } from '../shared/stream/dynamodb/finished.ts';
import { type CloudTotals, cloudTotalsStore } from '../shared/stream/dynamodb/totals-store.ts';
import { encodePost, sealEnvelopes } from '../shared/stream/kinesis/envelope.ts';
import type { TimedPost } from '../shared/stream/post.ts';
import { Questions } from '../shared/stream/questions.ts';
import { readingOf } from '../shared/stream/reading.ts';
import { DEFAULT_RULES, windowRules } from '../shared/stream/rules.ts';
import { readMessage } from '../shared/stream/sources/source.ts';
import { bytesOf, layerFile } from '../shared/stream/totals/layers.ts';
import { topTotals } from '../shared/stream/totals/top.ts';
import { formatCount } from '../shared/text/quantities.ts';
import { blueskyPost, jetstreamLine, textOf } from './data/bluesky.ts';
import { Random } from './data/random.ts';
import { earlierTotals } from './data/totals.ts';
import { startLambda } from './support/lambda.ts';
import { startLocalAws } from './support/local-aws.ts';
import { hardware, printHeader, printRow } from './support/measure.ts';
import { newUsage } from './support/meter.ts';
import { lambdaSeconds, monthlyDollars, type Period, type Work } from './support/stream-cost.ts';

const { values: flags, positionals } = parseArgs({ options: { minutes: { type: 'string' } }, allowPositionals: true });
const SCENARIOS =
  positionals.length > 0 ? positionals : ['50:2000000', '1000:20000000', '1000:20000000:words,mentions,hashtags'];
const PERIOD_SECONDS = Number(flags.minutes ?? COMPACTOR.everyMinutes) * 60;
/** Half a second of offset makes batches straddle panes, as real ones do. */
const START_MS = Math.floor(Date.now() / 60_000) * 60_000 + 500;
const RULES = windowRules(DEFAULT_RULES);
const NAMES = { table: 'table', bucket: 'bucket' };
const inBucket = (prefix: string) => `s3://${NAMES.bucket}/${prefix}`;

const ENVIRONMENT = {
  [VARIABLES.bucket]: NAMES.bucket,
  [STREAM_VARIABLES.table]: NAMES.table,
  [STREAM_VARIABLES.topic]: 'topic',
  [STREAM_VARIABLES.rules]: JSON.stringify(RULES),
  [STREAM_VARIABLES.totals]: 'true',
};

/** Lambda's events for a producer that sends once a second. Authors are spread evenly, which makes the most keys. */
function* batches(postsPerSecond: number, accounts: number, questions: Questions, onPost: (post: TimedPost) => void) {
  const reading = readingOf(questions);
  const random = new Random(1);
  let [number, sequence] = [0, 0];
  function recordsOfSecond() {
    const posts = Array.from({ length: postsPerSecond }, () => {
      const post = blueskyPost(number, random.below(accounts), START_MS + Math.floor((number * 1000) / postsPerSecond));
      if (questions.id) post.values = readMessage(jetstreamLine(post, textOf(number)), reading).posts[0]!.values;
      number++;
      return post;
    });
    for (const post of posts) onPost(post);
    return sealEnvelopes(posts.map(encodePost), questions.id).map(({ text }) => {
      const sequenceNumber = `4${String(++sequence).padStart(55, '0')}`;
      const kinesis = {
        sequenceNumber,
        approximateArrivalTimestamp: Date.now() / 1000,
        data: Buffer.from(text).toString('base64'),
      };
      return { eventID: `shardId-000000000000:${sequenceNumber}`, kinesis };
    });
  }
  for (let second = CONSUMER.maxBatchSeconds; second <= PERIOD_SECONDS; second += CONSUMER.maxBatchSeconds) {
    const nowMs = START_MS + (second + 1) * 1000;
    yield { nowMs, Records: Array.from({ length: CONSUMER.maxBatchSeconds }, recordsOfSecond).flat() };
    // The schedule's call.
    if (second % 60 === 0) yield { nowMs, Records: [] };
  }
}

async function uploadEarlierTotals(cloud: CloudTotals, accounts: number): Promise<void> {
  const earlier = await earlierTotals(accounts);
  const head = await earlier.readHead();
  const files = head.layers.flatMap(({ name }) => [[name, 'index'] as const, [name, 'data'] as const]);
  for (const [name, part] of [...files, [head.layers[0]!.name, 'leaders'] as const]) {
    await writeObject(cloud.storage, layerFile(cloud.totalsFolder, name, part), async (writer) => {
      for await (const chunk of earlier.storage.read(layerFile(earlier.folder, name, part))) await writer.write(chunk);
    });
  }
  await cloudTotalsStore(cloud).commit(head);
}

async function bytesIn(storage: Storage, folder: string): Promise<number> {
  let bytes = 0;
  for await (const { size } of storage.list(folder)) bytes += size;
  return bytes;
}

async function measurePeriod(postsPerSecond: number, accounts: number, jobs?: string[]): Promise<Period> {
  const { meter, table, storage, env, stop } = await startLocalAws(NAMES);
  const cloud = { table, storage, totalsFolder: inBucket(STREAM_PREFIXES.totals) };
  await uploadEarlierTotals(cloud, accounts);

  async function workOf(name: string, memoryMb: number, events: Iterable<object>): Promise<Work> {
    const lambda = startLambda(name, { ...env, ...ENVIRONMENT, [STREAM_VARIABLES.request]: JSON.stringify({ jobs }) });
    const work = { memoryMb, calls: 0, cpuSeconds: 0, peakMb: 0 };
    meter.usage = newUsage();
    for (const event of events) {
      const { cpuSeconds, peakMb } = await lambda.invoke(event);
      Object.assign(work, { calls: work.calls + 1, cpuSeconds: work.cpuSeconds + cpuSeconds, peakMb });
    }
    lambda.stop();
    return { ...work, ...meter.usage };
  }

  const uses = new Map<string, number>();
  let records = 0;
  function* events() {
    const all = batches(postsPerSecond, accounts, new Questions({ jobs }), ({ hashtags }) => {
      for (const tag of hashtags) uses.set(tag, (uses.get(tag) ?? 0) + 1);
    });
    for (const event of all) {
      records += event.Records.length;
      yield event;
    }
  }
  const consumer = await workOf('stream-consumer', CONSUMER.memoryMb, events());
  const compactor = await workOf('stream-compactor', COMPACTOR.memoryMb, [{ time: new Date().toISOString() }]);

  const store = cloudTotalsStore(cloud);
  const { folded, layers } = await store.readHead();
  assert.deepEqual([folded, layers.length], [await store.readMarks(), 1]);
  const expected = [...uses].sort(([a, x], [b, y]) => y - x || (a < b ? -1 : 1)).slice(0, 10);
  const rows = await topTotals(store, 'hashtags', undefined, 10);
  assert.deepEqual(
    rows.map((row) => ['hashtag' in row && row.hashtag, row.count]),
    expected,
  );
  const windowBytes = await bytesIn(storage, inBucket(STREAM_PREFIXES.windows));
  const paneBytes = await bytesIn(storage, inBucket(STREAM_PREFIXES.panes));
  const finished = [];
  for await (const { results = {} } of table.query(finishedPartition(RULES)))
    finished.push(Object.keys(results).sort());
  assert.deepEqual(finished, Array(PERIOD_SECONDS / (RULES.slideMs / 1000)).fill(jobs?.toSorted() ?? []));
  await stop();
  return {
    seconds: PERIOD_SECONDS,
    records,
    consumer,
    compactor,
    windowBytes,
    paneBytes,
    totalsBytes: bytesOf(layers),
  };
}

const columns: Record<string, string>[] = [];
for (const scenario of SCENARIOS) {
  const [postsPerSecond = 0, accounts = 0] = scenario.split(':').map(Number);
  const jobs = scenario.split(':')[2]?.split(',');
  const period = await measurePeriod(postsPerSecond, accounts, jobs);
  const batchCount = PERIOD_SECONDS / CONSUMER.maxBatchSeconds;
  const { consumer, compactor } = period;
  columns.push({
    'posts a second': formatCount(postsPerSecond),
    accounts: formatCount(accounts),
    jobs: jobs?.join(', ') ?? 'none',
    'consumer: CPU ms for a batch': ((consumer.cpuSeconds / batchCount) * 1000).toFixed(0),
    'consumer: posts a CPU second': formatCount(Math.round((postsPerSecond * PERIOD_SECONDS) / consumer.cpuSeconds)),
    'consumer: seconds for a batch (model)': (lambdaSeconds(consumer) / batchCount).toFixed(2),
    'consumer: peak MB': formatCount(consumer.peakMb),
    'compactor: CPU seconds': compactor.cpuSeconds.toFixed(1),
    'compactor: seconds (model)': lambdaSeconds(compactor).toFixed(0),
    'compactor: peak MB': formatCount(compactor.peakMb),
    ...Object.fromEntries(
      Object.entries(monthlyDollars(period)).map(([part, dollars]) => [`$ a month, ${part}`, dollars.toFixed(2)]),
    ),
  });
}
console.log(hardware());
const [heading, ...rows] = Object.keys(columns[0]!).map((name) => [name, ...columns.map((column) => column[name]!)]);
printHeader(...heading!);
for (const row of rows) printRow(...row);
