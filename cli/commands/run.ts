import { join } from 'node:path';
import type { Command } from 'commander';
import { DEFAULT_CONCURRENCY } from '../../shared/batch/aws/sizing.ts';
import { UsageError } from '../../shared/errors.ts';
import { options } from '../../shared/options/declare.ts';
import { anyText, files, oneOf, positiveInteger, toggle } from '../../shared/options/kinds.ts';
import { requestEntries } from '../../shared/request.ts';
import { execute, gatherInputs } from '../execute.ts';
import { addFlags, cloudFlags, givenFields, valuesOf } from '../flags.ts';
import { interruptSignal } from '../interrupt.ts';
import { withScratch } from '../local/scratch.ts';
import { acceptRequest, type RequestWithJobFiles } from '../own-jobs.ts';
import { STATS_CHOICES, showRun } from '../print-results.ts';
import { warn } from '../terminal/text.ts';

const EXAMPLES = `
Examples:
  tallybird run samples/week.jsonl --out results
  tallybird run samples/week.jsonl --unique --jobs rising,copies
  tallybird run samples/week.jsonl --jobs hashtags --by day --count accounts
  tallybird run samples/tweets.jsonl --job-file examples/emoji.mjs
  tallybird run s3://my-bucket/tweets/ --lang es --cloud`;

const CLOUD_FLAGS = cloudFlags('run on the deployed stack; local inputs are uploaded');

/** What `explore` takes too, besides the fields of a request. */
export const LOCAL_FLAGS = {
  ...options('What is ranked', {
    jobFile: { kind: files, help: 'also run your own job, in JavaScript or TypeScript; repeatable' },
  }),
  ...options('Running (these never change a result)', {
    cache: {
      kind: anyText,
      argument: 'folder',
      help: 'keep partial counts here, to reuse them or to resume an interrupted run',
    },
    workers: { kind: positiveInteger(), help: 'threads that count (default: one for each core)' },
  }),
};

/** The flags that are no fields of a request. */
const FLAGS = {
  ...options('Options', {
    request: {
      kind: anyText,
      argument: 'file',
      help: 'repeat the request in this JSON file or earlier summary.json; flags and inputs replace its own',
    },
  }),
  ...LOCAL_FLAGS,
  ...options('Output', { json: { kind: toggle, help: 'print the summary as JSON instead of tables' } }),
  ...options('News', {
    stats: {
      kind: { ...oneOf(STATS_CHOICES), argument: 'grouping', choices: STATS_CHOICES },
      help: 'entities: print by kind, category or topic (default: kind)',
    },
  }),
  ...options('AWS', {
    dryRun: { kind: toggle, help: 'print the plan with a model of its time and cost on AWS, and run nothing' },
    concurrency: { kind: positiveInteger(), help: `--dry-run: Lambdas at once (default: ${DEFAULT_CONCURRENCY})` },
  }),
};

async function run(input: string[], command: Command): Promise<void> {
  const { workers, cache, dryRun, concurrency, json = false, jobFile, request: requestFile } = valuesOf(command, FLAGS);
  const { cloud, stack: stackName } = valuesOf(command, CLOUD_FLAGS);
  const stack = cloud ? stackName : undefined;
  if (input.length === 0 && requestFile === undefined) command.error("error: missing required argument 'input'");
  const flags = { ...givenFields(command, requestEntries), ...(input.length > 0 && { input }) };
  const repeat = requestFile === undefined ? undefined : await import('../repeat.ts');
  const { fields: asked = flags, earlier } = (await repeat?.requestIn(requestFile!, flags)) ?? {};
  const fields = { ...asked, jobFiles: jobFile } as RequestWithJobFiles;
  command.setOptionValue('out', fields.output);
  if (cloud && (cache || workers))
    throw new UsageError('--cache and --workers are for local runs; the stack keeps its own partials');
  if (concurrency && !dryRun)
    throw new UsageError('--concurrency is for --dry-run; for real runs it is a stack setting');
  if (!cloud && command.getOptionValueSource('stack') === 'cli') warn('--stack had no effect: it is for --cloud');
  if (!cloud && !dryRun && 'maxDollars' in fields)
    warn('--max-dollars had no effect: a run on this machine costs nothing');
  // From here on there is a scratch folder, which an interruption has to remove.
  const signal = interruptSignal();
  await withScratch(async (scratch) => {
    const given = await acceptRequest(fields, scratch, dryRun ? undefined : stack);
    if (!dryRun) {
      const summary = await showRun(command, (hooks) =>
        execute(given, scratch, { ...hooks, workers, cache, stack, hasThreadToItself: true }),
      );
      if (earlier) repeat!.differences(earlier, summary).forEach(warn);
      return;
    }
    const { request } = await gatherInputs(given, scratch, signal);
    const { printDryRun } = await import('../dry-run.ts');
    await printDryRun(request, join(scratch, 'partials'), concurrency ?? DEFAULT_CONCURRENCY, json);
  });
}

export function addRunCommand(program: Command): void {
  const command = program
    .command('run')
    .summary('rank what an archive of posts or news talks about')
    .description('Reads the input once and ranks what it talks about.')
    .argument('[input...]', 'files, folders, globs, s3:// prefixes, feed URLs, or - for standard input');
  addFlags(command, CLOUD_FLAGS, requestEntries, FLAGS)
    .addHelpText('after', EXAMPLES)
    .action((input: string[]) => run(input, command));
}
