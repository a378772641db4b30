import { join } from 'node:path';
import type { Command } from 'commander';
import { DEFAULT_CONCURRENCY } from '../../shared/batch/aws/sizing.ts';
import { UsageError } from '../../shared/errors.ts';
import { JOB_NAMES } from '../../shared/jobs/requested.ts';
import { parseRequest, type ValidRequest } from '../../shared/request.ts';
import { readSummary } from '../../shared/results/summary-file.ts';
import { anyStorage } from '../../shared/storage/any.ts';
import { formatCount } from '../../shared/text/quantities.ts';
import { execute, gatherInputs } from '../execute.ts';
import { addCloudFlags } from '../flags/cloud.ts';
import { addNewsFlags, newsOptionsOf, printedJobs } from '../flags/news.ts';
import { addReadingFlags, readingOptionsOf } from '../flags/reading.ts';
import { addResultFlags, resultOptionsOf } from '../flags/results.ts';
import { byteSize, list, positiveInteger, top } from '../flags/values.ts';
import { interruptSignal } from '../interrupt.ts';
import { withScratch } from '../local/scratch.ts';
import { progressBar } from '../terminal/progress.ts';
import { printCaveats, renderSummary } from '../terminal/summary.ts';
import { print, warn } from '../terminal/text.ts';

const MAX_PRINTED_ROWS_PER_JOB = 100_000;

const EXAMPLES = `
Examples:
  tallybird run samples/tweets.jsonl
  tallybird run samples/tweets.jsonl --lang es,ca --top 20 --out results
  tallybird run 'samples/*.jsonl' --jobs bigrams --clean --json
  tallybird run s3://my-bucket/tweets/ --lang es --cloud`;

function requestOf(input: string[], command: Command): ValidRequest {
  const { jobs, lang, top, out, force, includeRetweets, clean, keepOriginal, splitSize, partitions } = command.opts();
  const flags = {
    jobs,
    languages: lang,
    top,
    output: out,
    force,
    includeRetweets,
    clean,
    keepOriginal,
    splitSize,
    partitions,
    detectLanguage: command.opts().detectLanguage,
  };
  return parseRequest({
    input,
    ...flags,
    ...resultOptionsOf(command),
    ...newsOptionsOf(command),
    ...readingOptionsOf(command),
  });
}

async function printResults(location: string, command: Command): Promise<void> {
  const { json } = command.opts();
  const { summary, omittedRows } = await readSummary(anyStorage, location, json ? 0 : MAX_PRINTED_ROWS_PER_JOB);
  printCaveats(summary);
  if (command.opts().stats && (json || !summary.results.entities))
    warn('--stats had no effect: it chooses between the printed tables of entities');
  if (json) {
    for await (const chunk of anyStorage.read(location)) await print(chunk);
    return;
  }
  await print(renderSummary(summary, printedJobs(command), command.opts().out));
  if (omittedRows > 0) warn(`${formatCount(omittedRows)} more rows are not printed; --out and --json give them all`);
}

async function run(input: string[], command: Command): Promise<void> {
  const given = requestOf(input, command);
  const { workers, cache, cloud, stack, dryRun, concurrency = DEFAULT_CONCURRENCY, json } = command.opts();
  if (cloud && (cache || workers))
    throw new UsageError('--cache and --workers are for local runs; the stack keeps its own partials');
  if (command.opts().concurrency && !dryRun)
    throw new UsageError('--concurrency is for --dry-run; for real runs it is a stack setting');
  if (!cloud && command.getOptionValueSource('stack') === 'cli') warn('--stack had no effect: it is for --cloud');
  const bar = progressBar();
  const options = { workers, cache, stack: cloud && stack, signal: interruptSignal(), onProgress: bar.show };
  await withScratch(async (scratch) => {
    if (!dryRun) return printResults(await execute(given, scratch, options).finally(bar.clear), command);
    const { request } = await gatherInputs(given, scratch, options.signal);
    await (await import('../dry-run.ts')).printDryRun(request, join(scratch, 'partials'), concurrency, json);
  });
}

export function addRunCommand(program: Command): void {
  const command = program
    .command('run')
    .summary('rank what an archive of posts or news talks about')
    .description('Reads the input once and ranks what it talks about.')
    .argument('<input...>', 'files, folders, globs, s3:// prefixes, feed URLs, or - for standard input')
    .option('--jobs <a,b>', `${JOB_NAMES.join(', ')} (default: all that suit the input)`, list)
    .option('--lang <es,ca>', 'select posts by language, and rank each language by itself', list)
    .option('--detect-language', 'give posts that have no language the one that their text is in')
    .option('--top <N|all>', 'rows per ranking (default: 10)', top)
    .option('--out <folder>', 'write the summary, CSVs, filtered posts and a report to a folder or s3:// prefix')
    .option('--force', 'replace the results in an occupied --out folder')
    .option('--json', 'print the summary as JSON instead of tables');
  addResultFlags(command)
    .optionsGroup('Posts:')
    .option('--include-retweets', 'bigrams: count the text of retweets too')
    .option('--clean', 'bigrams: trim punctuation; leave out links, mentions and stop words')
    .option('--keep-original', "filter: write the input's own records");
  addCloudFlags(addReadingFlags(addNewsFlags(command)), 'run on the deployed state machine; local inputs are uploaded')
    .option('--dry-run', 'print the plan with a model of its time and cost on AWS, and run nothing')
    .option('--concurrency <N>', `--dry-run: Lambdas at once (default: ${DEFAULT_CONCURRENCY})`, positiveInteger)
    .optionsGroup('Running (these never change a result):')
    .option('--cache <folder>', 'keep partial counts here, to reuse them or to resume an interrupted run')
    .option('--workers <N>', 'worker threads (default: one for each core)', positiveInteger)
    .option('--split-size <bytes>', 'input per mapper, such as 64MB', byteSize)
    .option('--partitions <N>', 'combiners, up to 256', positiveInteger)
    .addHelpText('after', EXAMPLES)
    .action((input: string[]) => run(input, command));
}
