import type { Command } from 'commander';
import { options } from '../../shared/options/declare.ts';
import { byteSize, toggle } from '../../shared/options/kinds.ts';
import { type Request, requestEntries } from '../../shared/request.ts';
import { addFlags, givenFields, valuesOf } from '../flags.ts';
import { PAGE_FLAGS } from '../stream/flags.ts';
import { LOCAL_FLAGS } from './run.ts';

const USUAL_MEMORY_MB = 1000;

const EXAMPLES = `
Examples:
  tallybird explore samples/week.jsonl --unique
  tallybird explore samples/week.jsonl --group kind --compare --no-open`;

const FLAGS = {
  ...options('Options', {
    open: { kind: toggle, flag: '--no-open', help: 'only print the address' },
    port: { ...PAGE_FLAGS.port, help: 'the port of the page (default: the same for the same input)' },
    memory: { kind: byteSize, help: `keep the posts in memory if they fit into this (default: ${USUAL_MEMORY_MB}MB)` },
  }),
  ...LOCAL_FLAGS,
};

/** The page saves results itself, and nothing runs on AWS. */
function viewEntries() {
  const { output, force, export: _, keepOriginal, maxDollars, ...entries } = requestEntries;
  return entries;
}

async function explore(input: string[], command: Command): Promise<void> {
  const { open, port, memory, jobFile, workers, cache } = valuesOf(command, FLAGS);
  const given = { ...givenFields(command, viewEntries()), input } as Request;
  const start = await import('../explore/start.ts');
  await start.explore(given, {
    ...{ port, workers, cache, opens: open !== false, jobFiles: jobFile },
    ...{ memoryBytes: memory, usualMemoryBytes: USUAL_MEMORY_MB * 1e6 },
  });
}

export function addExploreCommand(program: Command): void {
  const command = program
    .command('explore')
    .summary('click through the rankings in a browser, and read the posts behind them')
    .description('Serves a page on this machine in which each click narrows the report.')
    .argument('<input...>', 'files, folders, globs, s3:// prefixes, feed URLs, or - for standard input');
  addFlags(command, viewEntries(), FLAGS)
    .addHelpText('after', EXAMPLES)
    .action((input: string[]) => explore(input, command));
}
