import { join } from 'node:path';
import type { Command } from 'commander';
import { DEFAULT_CONCURRENCY } from '../../shared/batch/aws/sizing.ts';
import { UsageError } from '../../shared/errors.ts';
import { JOB_NAMES } from '../../shared/jobs/requested.ts';
import { parseRequest, type ValidRequest } from '../../shared/request.ts';
import { execute, gatherInputs } from '../execute.ts';
import { addCloudFlags } from '../flags/cloud.ts';
import { addNewsFlags, newsOptionsOf } from '../flags/news.ts';
import { addQuestionFlags, questionOptionsOf } from '../flags/questions.ts';
import { addReadingFlags, readingOptionsOf } from '../flags/reading.ts';
import { addResultFlags, resultOptionsOf } from '../flags/results.ts';
import { byteSize, dollars, list, positiveInteger, top } from '../flags/values.ts';
import { interruptSignal } from '../interrupt.ts';
import { withScratch } from '../local/scratch.ts';
import { showRun } from '../print-results.ts';
import { warn } from '../terminal/text.ts';

const EXAMPLES = `
Examples:
  tallybird run samples/tweets.jsonl
  tallybird run samples/tweets.jsonl --lang es,ca --top 20 --out results
  tallybird run 'samples/*.jsonl' --jobs bigrams --clean --json
  tallybird run s3://my-bucket/tweets/ --lang es --cloud`;

function requestOf(input: string[], command: Command): ValidRequest {
  const { jobs, lang, top, out, force, splitSize, partitions } = command.opts();
  const flags = {
    jobs,
    languages: lang,
    top,
    output: out,
    force,
    splitSize,
    partitions,
    maxDollars: command.opts().maxDollars,
    detectLanguage: command.opts().detectLanguage,
  };
  return parseRequest({
    input,
    ...flags,
    ...questionOptionsOf(command),
    ...resultOptionsOf(command),
    ...newsOptionsOf(command),
    ...readingOptionsOf(command),
  });
}

async function run(input: string[], command: Command): Promise<void> {
  const given = requestOf(input, command);
  const { workers, cache, cloud, stack, dryRun, concurrency = DEFAULT_CONCURRENCY, json } = command.opts();
  if (cloud && (cache || workers))
    throw new UsageError('--cache and --workers are for local runs; the stack keeps its own partials');
  if (command.opts().concurrency && !dryRun)
    throw new UsageError('--concurrency is for --dry-run; for real runs it is a stack setting');
  if (!cloud && command.getOptionValueSource('stack') === 'cli') warn('--stack had no effect: it is for --cloud');
  if (!cloud && !dryRun && given.maxDollars) warn('--max-dollars had no effect: a run on this machine costs nothing');
  await withScratch(async (scratch) => {
    if (!dryRun)
      return showRun(command, (options) =>
        execute(given, scratch, { ...options, workers, cache, stack: cloud && stack }),
      );
    const { request } = await gatherInputs(given, scratch, interruptSignal());
    await (await import('../dry-run.ts')).printDryRun(request, join(scratch, 'partials'), concurrency, json);
  });
}

export function addRunCommand(program: Command): void {
  const command = program
    .command('run')
    .summary('rank what an archive of posts or news talks about')
    .description('Reads the input once and ranks what it talks about.')
    .argument('<input...>', 'files, folders, globs, s3:// prefixes, feed URLs, or - for standard input')
    .option('--jobs <a,b>', `${JOB_NAMES.join(', ')}, or all (default: the usual ones for the input)`, list)
    .option('--lang <es,ca>', 'select posts by language, and rank each language by itself', list)
    .option('--detect-language', 'give posts that have no language the one that their text is in')
    .option('--top <N|all>', 'rows per ranking (default: 10)', top)
    .option('--out <folder>', 'write the summary, CSVs, filtered posts and a report to a folder or s3:// prefix')
    .option('--force', 'replace the results in an occupied --out folder')
    .option('--json', 'print the summary as JSON instead of tables');
  addQuestionFlags(addResultFlags(command));
  addCloudFlags(addReadingFlags(addNewsFlags(command)), 'run on the deployed state machine; local inputs are uploaded')
    .option('--max-dollars <N>', 'refuse to run if the estimated cost is higher', dollars)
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
