// Accounts that act together: a race on co-retweets, and a ring planted among many posts.
// [--only race,ring] [--race-posts 1000000] [--forms whole,slim] [--ring-posts 1000000,10000000]
import { deepStrictEqual } from 'node:assert';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { parseArgs } from 'node:util';
import { formatCount } from '../shared/text/quantities.ts';
import { dataFile } from './data/files.ts';
import { LATIN, Random, spell } from './data/random.ts';
import { tweetLines, twitterTime } from './data/tweets.ts';
import { pythonWith } from './support/install.ts';
import { hardware, measure, measureWithMemory, printHeader, printRow, tallybird } from './support/measure.ts';

const { values: flags } = parseArgs({
  options: {
    only: { type: 'string', default: 'race,ring' },
    'race-posts': { type: 'string', default: '1000000' },
    forms: { type: 'string', default: 'whole,slim' },
    'ring-posts': { type: 'string', default: '1000000,10000000' },
  },
});

const START_S = Date.UTC(2020, 0, 1) / 1000;
const POSTS_PER_SECOND = 10;
const TWITTER_EPOCH_MS = 1288834974657;
/** So many posts are being retweeted at a time, each for about an hour and a half. */
const IN_DEMAND = 20_000;
const RING = Array.from({ length: 12 }, (_, index) => `ring${String(index).padStart(2, '0')}`);
const RING_TEXTS = 20;
const VIRAL = { text: 'everybody is saying the very same thing', accounts: 100_000, seconds: 600 };

function sentence(random: Random): string {
  return random.several(6, 16, () => spell(random.zipf(1.3, 8), LATIN)).join(' ');
}

/** The other members of some tweets and of their authors, as JSON that goes before an object's closing brace. */
function fillings(form: string): [ofTweet: string, ofUser: string][] {
  if (form === 'slim') return [['"entities":{"urls":[]}', '"name":""']];
  const lines = tweetLines(1);
  return Array.from({ length: 2000 }, () => JSON.parse(lines.next().value))
    .filter((tweet) => !tweet.retweeted_status)
    .map(({ id, id_str, timestamp_ms, created_at, text, user, ...tweet }) => {
      const { id: _id, id_str: _idText, screen_name, ...author } = user;
      return [JSON.stringify(tweet).slice(1, -1), JSON.stringify(author).slice(1, -1)];
    });
}

/** Three in five are retweets, and a few originals get most of them. A few accounts are very active. */
function* tweets(count: number, form: string): Generator<string> {
  const [random, rests] = [new Random(1), fillings(form)];
  const inDemand: string[] = [];
  for (let index = 0; index < count; index++) {
    const timeMs = (START_S + Math.floor(index / POSTS_PER_SECOND)) * 1000;
    const user = 1 + (random.zipf(1.5, count / 50) % (count / 4));
    // The toolkit takes the time from the id.
    const id = (BigInt(timeMs - TWITTER_EPOCH_MS) << 22n) + BigInt(index % POSTS_PER_SECOND);
    const [ofTweet, ofUser] = rests[index % rests.length]!;
    const author = `{"id_str":"${user}","screen_name":"user${user}",${ofUser}}`;
    const own = `"created_at":"${twitterTime(timeMs)}","id":${id},"id_str":"${id}","timestamp_ms":"${timeMs}","text":"${sentence(random)}","user":${author},${ofTweet}`;
    const original = random.chance(0.6) && inDemand[random.zipf(1.3, 5) % inDemand.length];
    if (!original) inDemand[inDemand.length < IN_DEMAND ? inDemand.length : random.below(IN_DEMAND)] = own;
    yield original ? `{${own},"retweeted_status":{${original}}}` : `{${own}}`;
  }
}

/** The pairs of a GraphML file whose two directions both have an edge, with the smaller weight. */
function mutualPairs(graphml: string): string[] {
  const edges = graphml.matchAll(/<edge source="(\d+)" target="(\d+)">\s*<data key="\w+">(\d+)</g);
  const weights = new Map(Array.from(edges, ([, a, b, weight]) => [`user${a},user${b}`, Number(weight)]));
  return [...weights].flatMap(([pair, weight]) => {
    const [source = '', target = ''] = pair.split(',');
    const back = weights.get(`${target},${source}`);
    return back && source < target ? `${pair},${Math.min(weight, back)}` : [];
  });
}

/** The CPU time of a shell's finished children, from the last line of its `times`. */
function childSeconds(output: string): number {
  const times = output.trimEnd().split('\n').at(-1)!;
  return [...times.matchAll(/(\d+)m([\d.]+)s/g)].reduce((sum, [, m, s]) => sum + 60 * Number(m) + Number(s), 0);
}

async function race(posts: number, form: string, parent: string): Promise<void> {
  const scratch = mkdtempSync(join(parent, form));
  const file = await dataFile(`co-retweets-${form}-${posts}.jsonl`, Infinity, () => tweets(posts, form));
  const toolkit = join(dirname(pythonWith('coordination-network-toolkit==1.5.2')), 'compute_networks');
  const [database, graph, output] = [join(scratch, 'db'), join(scratch, 'graphml'), join(scratch, 'out')];
  const runOurs = () =>
    measureWithMemory(tallybird(file, '--jobs', 'coordination', '--on', 'retweet', '--out', output, '--force'));
  const first = runOurs();
  const script = `"$0" "$1" preprocess --format twitter_json "$2" &&
    "$0" "$1" compute co_retweet --time_window 60 --min_edge_weight 2 --n_messages 0 --output_file "$3" && times`;
  const theirs = measure(['sh', '-c', script, toolkit, database, file, graph]);
  // A short run is the more easily disturbed, so it is the median of three.
  const ours = [first, runOurs(), runOurs()].sort((a, b) => a.seconds - b.seconds)[1]!;
  const edges = readFileSync(join(output, 'coordination-edges.csv'), 'utf8').trimEnd().split('\n').slice(1);
  const pairs = edges.map((edge) => edge.split(',', 3).join()).sort();
  deepStrictEqual(pairs, mutualPairs(readFileSync(graph, 'utf8')).sort());
  printHeader(`${formatCount(pairs.length)} pairs in ${formatCount(posts)} ${form} tweets`, 'Seconds', 'CPU seconds');
  printRow('Tallybird', ours.seconds.toFixed(1), ours.cpuSeconds.toFixed(1));
  printRow('coordination-network-toolkit', theirs.seconds.toFixed(1), childSeconds(theirs.stdout).toFixed(1));
}

/** Ordinary posts by an account for every ten, with the ring's and the viral ones among them. */
function* postsWithRing(count: number): Generator<string> {
  const random = new Random(2);
  const ordinary = count - VIRAL.accounts - RING.length * RING_TEXTS;
  const span = ordinary / POSTS_PER_SECOND;
  let id = 0;
  const row = (name: string, seconds: number, text: string) =>
    `${++id},id-${name},${name},${START_S + Math.floor(seconds)},${text}`;
  yield 'id,user_id,username,created_at,text';
  for (let index = 0; index < ordinary; index++)
    yield row(`user${random.below(count / 10)}`, index / POSTS_PER_SECOND, sentence(random));
  for (let index = 0; index < VIRAL.accounts; index++)
    yield row(`user${index}`, span / 2 + random.below(VIRAL.seconds), VIRAL.text);
  for (let index = 0; index < RING_TEXTS; index++)
    for (const name of RING)
      yield row(name, (span * index) / RING_TEXTS + random.below(30), `the ring has its slogan number ${index}`);
}

async function ring(posts: number): Promise<void> {
  const file = await dataFile(`ring-${posts}.csv`, Infinity, () => postsWithRing(posts));
  const { stdout, seconds, cpuSeconds, peakMb } = measureWithMemory(tallybird(file, '--jobs', 'clusters', '--json'));
  const { results, warnings } = JSON.parse(stdout);
  deepStrictEqual(
    results.clusters.map(({ members, count }: { members: string[]; count: number }) => ({ members, count })),
    [{ members: RING, count: RING.length * RING_TEXTS }],
  );
  if (!warnings.join().includes(VIRAL.text)) throw new Error('no warning names the viral text');
  printRow(formatCount(posts), seconds.toFixed(1), cpuSeconds.toFixed(1), peakMb);
}

console.log(hardware());
const scratch = mkdtempSync(join(tmpdir(), 'tallybird-bench-'));
try {
  if (flags.only.includes('race'))
    for (const form of flags.forms.split(',')) await race(Number(flags['race-posts']), form, scratch);
  if (flags.only.includes('ring')) {
    printHeader('Posts around the ring', 'Seconds', 'CPU seconds', 'Peak MB');
    for (const posts of flags['ring-posts'].split(',')) await ring(Number(posts));
  }
} finally {
  rmSync(scratch, { recursive: true });
}
