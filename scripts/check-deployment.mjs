// Runs the samples on a deployed stack and on this machine, and compares their rows: [--stack NAME]
import { spawnSync } from 'node:child_process';
import { isDeepStrictEqual, parseArgs } from 'node:util';

const { stack } = parseArgs({ options: { stack: { type: 'string', default: 'Tallybird' } } }).values;

/** The small splits and the partitions make even a sample pass through several mappers and combiners. */
const RUNS = {
  posts: 'samples/tweets.jsonl samples/toots.jsonl samples/posts.csv --lang en,es --split-size 30000 --partitions 2',
  'a week of posts': 'samples/week.jsonl --unique --by day --split-size 70000',
  news: 'samples/news.gkg.csv samples/news.xml samples/news.txt',
};

function resultsOf(...args) {
  const { status, stdout } = spawnSync(process.execPath, ['dist/cli.cjs', 'run', ...args, '--json'], {
    encoding: 'utf8',
    maxBuffer: Infinity,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  // The command has said why.
  if (status !== 0) process.exit(1);
  return JSON.parse(stdout).results;
}

for (const [title, flags] of Object.entries(RUNS)) {
  const args = [...flags.split(' '), '--top', '50'];
  const [deployed, local] = [resultsOf(...args, '--cloud', '--stack', stack), resultsOf(...args)];
  const jobs = Object.keys({ ...local, ...deployed });
  const different = jobs.filter((job) => !isDeepStrictEqual(local[job], deployed[job]));
  if (different.length > 0) {
    console.log(`${title}: the stack's rows differ from the local ones in ${different.join(', ')}`);
    process.exitCode = 1;
  } else {
    console.log(`${title}: the same ${Object.values(local).flat().length} rows in ${jobs.length} rankings`);
  }
}
