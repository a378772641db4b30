// The consumer's own code on one core, with the table and the bucket in memory:
// node scripts/bench.mjs stream [posts, default 10000000]
import { setTimeout as sleep } from 'node:timers/promises';
import { PRICES } from '../shared/batch/aws/cost.ts';
import type { Storage } from '../shared/storage/storage.ts';
import { type Consumer, consume } from '../shared/stream/kinesis/consume.ts';
import { encodePost, sealEnvelopes } from '../shared/stream/kinesis/envelope.ts';
import type { ShardRecord } from '../shared/stream/kinesis/records.ts';
import type { TimedPost } from '../shared/stream/post.ts';
import { DEFAULT_RULES, windowRules } from '../shared/stream/rules.ts';
import { formatCount, MIB } from '../shared/text/quantities.ts';
import { ForgetfulTable, MemoryTable, MeteredTable } from './stream-table.ts';

const USERS = 100_000;
const HASHTAGS = 50_000;
const LANGUAGES = ['en', 'en', 'en', 'ja', 'ja', 'es', 'pt', 'de', 'ar', 'und'];
const HASHTAGS_PER_POST = [0, 0, 0, 0, 0, 0, 0, 1, 1, 3];
const START_MS = Date.UTC(2026, 0, 1);
/** At 1,000 posts a second, this nearly fills the 6 MB that Lambda hands over at once. */
const FULL_BATCH_SECONDS = 45;
const MONTH_SECONDS = 30 * 86_400;

/** List prices in us-east-1, in US dollars. */
const STREAM_PRICES = { shardHour: 0.015, putUnit: 0.014 / 1e6, writeUnit: 0.625 / 1e6, readUnit: 0.125 / 1e6 };

const KINDS = {
  'panes and windows': ['pane', 'windows'],
  'claims, alerts, counters': ['envelope', 'alert', 'counters'],
  totals: ['users', 'hashtags'],
};

const rules = windowRules(DEFAULT_RULES);

let seed = 1;
function random(): number {
  seed = (Math.imul(seed, 1_664_525) + 1_013_904_223) >>> 0;
  return seed / 2 ** 32;
}

function pick<T>(choices: readonly T[]): T {
  return choices[Math.floor(random() * choices.length)]!;
}

/** Random letters, which compress worse than words. */
function word(length: number): string {
  return Array.from({ length }, () => String.fromCharCode(97 + random() * 26)).join('');
}

const vocabulary = Array.from({ length: HASHTAGS }, () => word(6 + Math.floor(random() * 10)));

/** Authors are uniform and each keeps to one language. Hashtags follow Zipf's law, in each language's own part. */
function post(number: number, timeMs: number): TimedPost {
  const user = Math.floor(random() * USERS);
  const part = user % LANGUAGES.length;
  const hashtag = () =>
    vocabulary[Math.floor((HASHTAGS / LANGUAGES.length) ** random() - 1) * LANGUAGES.length + part]!;
  return {
    id: `19000000${String(number).padStart(11, '0')}`,
    timeMs,
    language: LANGUAGES[part]!,
    userId: String(1e9 + user),
    handle: `account_${user}`,
    hashtags: Array.from({ length: pick(HASHTAGS_PER_POST) }, hashtag),
    isLate: false,
  };
}

class Simulation<Table extends MemoryTable> {
  posts = 0;
  records = 0;
  batches = 0;
  files = 0;
  consumeMs = 0;
  cpuMs = 0;
  private seconds = 0;
  private readonly consumer: Consumer;

  constructor(
    readonly table: Table,
    readonly postsPerSecond: number,
    private readonly batchSeconds: number,
  ) {
    const create = async () => ({ write: async () => {}, close: async () => void this.files++ });
    const storage = { create } as unknown as Storage;
    const folders = { windowFolder: '/windows', setAsideFolder: '/set-aside' };
    this.consumer = { table: this.table, storage, rules, ...folders, keepsTotals: true, publish: async () => {} };
  }

  async runUntil(posts: number): Promise<this> {
    while (this.posts < posts) {
      const records = Array.from({ length: this.batchSeconds }, () => this.nextSecond()).flat();
      const startedMs = performance.now();
      const usage = process.cpuUsage();
      const added = await consume(this.consumer, records);
      this.consumeMs += performance.now() - startedMs;
      const { user, system } = process.cpuUsage(usage);
      this.cpuMs += (user + system) / 1000;
      this.posts += added.posts;
      this.batches++;
      this.expire();
    }
    return this;
  }

  /** The producer sends once a second. Half a second of offset makes batches straddle panes, as real ones do. */
  private nextSecond(): ShardRecord[] {
    const first = this.seconds * this.postsPerSecond;
    const fromMs = START_MS + this.seconds++ * 1000 + 500;
    const posts = Array.from({ length: this.postsPerSecond }, (_, index) =>
      encodePost(post(first + index, fromMs + Math.floor((index * 1000) / this.postsPerSecond))),
    );
    return sealEnvelopes(posts).map(({ text }) => ({
      shardId: 'shardId-000000000000',
      sequence: `4${String(++this.records).padStart(55, '0')}`,
      arrivalMs: fromMs + 1000,
      data: Buffer.from(text),
    }));
  }

  /** In place of the table's TTL, so that the memory measured is the consumer's and the totals'. */
  private expire(): void {
    if (this.batches % 20 !== 0) return;
    const oldMs = START_MS + this.seconds * 1000 - 2 * rules.windowMs;
    for (const [pk, items] of this.table.partitions) {
      if (pk.startsWith('envelope#') || (pk.startsWith('pane#') && Number(pk.split('#')[2]) < oldMs))
        this.table.partitions.delete(pk);
      if (pk.startsWith('windows#'))
        for (const start of items.keys()) if (Date.parse(start) < oldMs) items.delete(start);
    }
  }
}

async function heldMemory(): Promise<string> {
  globalThis.gc?.();
  // Buffers are released only after the collection that finds them dead.
  await sleep(100);
  globalThis.gc?.();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return `${((heapUsed + arrayBuffers) / MIB).toFixed(0)} MiB`;
}

function writeUnits({ table, posts }: Simulation<MeteredTable>): Record<string, number> {
  const perThousand = (kinds: string[]) => Number(((table.sum('writeUnits', kinds) / posts) * 1000).toFixed(1));
  return Object.fromEntries(Object.entries(KINDS).map(([name, kinds]) => [name, perThousand(kinds)]));
}

/**
 * Two guesses go into this: the consumer's 1 GB is held for 0.2 s a batch and 0.4 ms a post, nearly all
 * of it for the network; and one write of a total in ten moves it in the index, for two units more.
 */
function monthlyDollars(run: Simulation<MeteredTable>): Record<string, number> {
  const scale = (run.postsPerSecond * MONTH_SECONDS) / run.posts;
  const table = (kinds: string[]) =>
    run.table.sum('writeUnits', kinds) * STREAM_PRICES.writeUnit +
    run.table.sum('readUnits', kinds) * STREAM_PRICES.readUnit;
  const index = run.table.sum('writes', KINDS.totals) * 0.2 * STREAM_PRICES.writeUnit;
  const lambdaSeconds = run.batches * 0.2 + run.posts * 0.0004;
  const parts = {
    Kinesis: (MONTH_SECONDS / 3600) * STREAM_PRICES.shardHour + scale * run.records * STREAM_PRICES.putUnit,
    Lambda: scale * (lambdaSeconds * PRICES.lambdaGigabyteSecond + run.batches * PRICES.lambdaCall),
    S3: scale * run.files * PRICES.s3Write,
    'DynamoDB but totals': scale * table([...KINDS['panes and windows'], ...KINDS['claims, alerts, counters']]),
    totals: scale * (table(KINDS.totals) + index),
  };
  const all = { ...parts, sum: Object.values(parts).reduce((sum, dollars) => sum + dollars) };
  return Object.fromEntries(Object.entries(all).map(([name, dollars]) => [name, Math.round(dollars)]));
}

// These come first and have one size, so that their figures are the same on every run.
const metered = (postsPerSecond: number, batchSeconds: number) =>
  new Simulation(new MeteredTable(), postsPerSecond, batchSeconds).runUntil(postsPerSecond * 120);

async function printCosts(): Promise<void> {
  const [busy, frequent, slow] = [await metered(1000, 5), await metered(1000, 1), await metered(50, 5)];
  console.log('Write units per 1,000 posts, at 1,000 posts a second:');
  console.table({ 'batches of 5 s': writeUnits(busy), 'batches of 1 s': writeUnits(frequent) });
  console.log('US dollars a month, a model at list prices:');
  console.table({ '50 posts a second': monthlyDollars(slow), '1,000 posts a second': monthlyDollars(busy) });
}

function printRate(title: string, { posts, consumeMs, cpuMs }: Simulation<MemoryTable>): void {
  const rate = (ms: number) => formatCount(Math.round((posts / ms) * 1000));
  console.log(`${title}: ${rate(consumeMs)} posts a second (${rate(cpuMs)} a second of CPU on all threads)`);
}

async function printSpeed(posts: number): Promise<void> {
  for (const [title, batchSeconds] of [
    ['catching up, in full batches', FULL_BATCH_SECONDS],
    ['keeping up, in batches of 5 s', 5],
  ] as const) {
    const own = await new Simulation(new ForgetfulTable(), 1000, batchSeconds).runUntil(Math.min(posts, 1_000_000));
    printRate(`the consumer's own code, ${title}`, own);
  }
  const run = new Simulation(new MemoryTable(), 1000, 5);
  for (let fifth = 1; fifth <= 5; fifth++) {
    await run.runUntil((posts * fifth) / 5);
    console.log(`after ${formatCount(run.posts)} posts: ${await heldMemory()} held, the table included`);
  }
  printRate('keeping up, with the whole table in the same heap', run);
}

await printCosts();
await printSpeed(Number(process.argv[2] ?? 10_000_000));
