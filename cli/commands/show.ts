import type { Command } from 'commander';
import { UsageError } from '../../shared/errors.ts';
import { readingOptionEntries } from '../../shared/input/options.ts';
import { options } from '../../shared/options/declare.ts';
import { anyText, positiveInteger, toggle } from '../../shared/options/kinds.ts';
import { parseRequest, REQUEST_OPTIONS, requestEntries } from '../../shared/request.ts';
import { readSummary } from '../../shared/results/summary-file.ts';
import { termsOf } from '../../shared/selection/sought-terms.ts';
import { anyStorage } from '../../shared/storage/any.ts';
import { safeJson } from '../../shared/text/safe-json.ts';
import { execute } from '../execute.ts';
import { addFlags, cloudFlags, givenFields, valuesOf } from '../flags.ts';
import { withScratch } from '../local/scratch.ts';
import { followRun } from '../print-results.ts';
import { printCaveats } from '../terminal/summary.ts';
import { print, warn } from '../terminal/text.ts';

const EXAMPLES = `
Examples:
  tallybird show samples/airlines.csv --match 'cancel*' --context 5
  tallybird show samples/airlines.csv --where airline_sentiment=positive --sample 5`;

const CLOUD_FLAGS = cloudFlags('select on the deployed stack; local inputs are uploaded');

const FLAGS = options('Options', {
  sample: { kind: positiveInteger(10_000), default: 20, help: 'how many posts to show' },
  context: { kind: positiveInteger(), help: 'align the posts on the matched term, with so many words on each side' },
  json: { kind: toggle, help: 'print the posts as JSON' },
  cache: { kind: anyText, argument: 'folder', help: 'keep partial results here, to reuse them' },
});

const OTHER_FIELDS = ['seed', 'keepFields', 'pseudonymise', 'reveal', 'includeRetweets', 'stopWords', 'maxDollars'];
const REQUEST_FLAGS = Object.fromEntries(
  Object.entries(requestEntries).filter(
    ([field]) =>
      REQUEST_OPTIONS.get(field)?.heading === 'Which posts' ||
      field in readingOptionEntries ||
      OTHER_FIELDS.includes(field),
  ),
);

async function show(input: string[], command: Command, scratch: string): Promise<void> {
  const { sample, context, json, cache } = valuesOf(command, FLAGS);
  const { cloud, stack } = valuesOf(command, CLOUD_FLAGS);
  const request = parseRequest({ ...givenFields(command, REQUEST_FLAGS), input, sample, sampleLinks: true });
  if (context && termsOf(request).length === 0)
    throw new UsageError(
      '--context needs a term to align on: give --match, --match-all, or --where with a word, hashtag or mention',
    );
  if (cloud && cache) throw new UsageError('--cache is for local runs; the stack keeps its own partials');
  if (!cloud && command.getOptionValueSource('stack') === 'cli') warn('--stack had no effect: it is for --cloud');
  const { location, warned } = await followRun((hooks) =>
    execute(request, scratch, { ...hooks, cache, stack: cloud ? stack : undefined, hasThreadToItself: true }),
  );
  const { summary } = await readSummary(anyStorage, location);
  // The summary's request has the pseudonyms that its texts have.
  const usesIn = context && (await import('../terminal/concordance.ts')).concordance(termsOf(summary.request), context);
  const posts = (summary.results.sample ?? []).map((row) => ({ ...row, ...(usesIn && { matches: usesIn(row.text) }) }));
  const shown = { matched: summary.stats.selected ?? 0, posts };
  try {
    await print(
      json ? `${safeJson(shown)}\n` : (await import('../terminal/posts.ts')).renderPosts(shown, request.timezone),
    );
  } finally {
    printCaveats({ ...summary, warnings: summary.warnings.filter((warning) => !warned.has(warning)) });
  }
}

export function addShowCommand(program: Command): void {
  const command = program
    .command('show')
    .summary('print a sample of the posts that match')
    .description('Prints a random sample of the selected posts, and says how many matched.')
    .argument('<input...>', 'files, folders, globs, s3:// prefixes, or - for standard input');
  addFlags(command, FLAGS, CLOUD_FLAGS, REQUEST_FLAGS)
    .addHelpText('after', EXAMPLES)
    .action((input: string[]) => withScratch((scratch) => show(input, command, scratch)));
}
