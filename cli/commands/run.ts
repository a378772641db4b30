import { join } from 'node:path';
import type { Command } from 'commander';
import { DEFAULT_CONCURRENCY } from '../../shared/batch/aws/sizing.ts';
import { UsageError } from '../../shared/errors.ts';
import { execute, gatherInputs } from '../execute.ts';
import { addRunFlags, requestOf } from '../flags/run.ts';
import { interruptSignal } from '../interrupt.ts';
import { withScratch } from '../local/scratch.ts';
import { acceptRequest } from '../own-jobs.ts';
import { showRun } from '../print-results.ts';
import { warn } from '../terminal/text.ts';

const EXAMPLES = `
Examples:
  tallybird run samples/week.jsonl --out results
  tallybird run samples/week.jsonl --unique --jobs rising,copies
  tallybird run samples/week.jsonl --jobs hashtags --by day --count accounts
  tallybird run samples/tweets.jsonl --job-file examples/emoji.mjs
  tallybird run s3://my-bucket/tweets/ --lang es --cloud`;

async function run(input: string[], command: Command): Promise<void> {
  const { workers, cache, cloud, dryRun, concurrency, maxDollars, json } = command.opts();
  const stack: string | undefined = cloud && command.opts().stack;
  if (cloud && (cache || workers))
    throw new UsageError('--cache and --workers are for local runs; the stack keeps its own partials');
  if (concurrency && !dryRun)
    throw new UsageError('--concurrency is for --dry-run; for real runs it is a stack setting');
  if (!cloud && command.getOptionValueSource('stack') === 'cli') warn('--stack had no effect: it is for --cloud');
  if (!cloud && !dryRun && maxDollars) warn('--max-dollars had no effect: a run on this machine costs nothing');
  // From here on there is a scratch folder, which an interruption has to remove.
  const signal = interruptSignal();
  await withScratch(async (scratch) => {
    const given = await acceptRequest(requestOf(input, command), scratch, dryRun ? undefined : stack);
    if (!dryRun)
      return showRun(command, (options) =>
        execute(given, scratch, { ...options, workers, cache, stack, hasThreadToItself: true }),
      );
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
    .argument('<input...>', 'files, folders, globs, s3:// prefixes, feed URLs, or - for standard input');
  addRunFlags(command)
    .addHelpText('after', EXAMPLES)
    .action((input: string[]) => run(input, command));
}
