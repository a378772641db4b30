import { options, type ValuesOf } from '../options/declare.ts';
import { listOf, names, number, oneOf, positiveInteger, text, toggle } from '../options/kinds.ts';
import { isFieldName } from '../selection/fields.ts';
import { selectionEntries } from '../selection/options.ts';
import { PERIOD_UNITS } from '../selection/periods.ts';
import { isTerm } from '../selection/terms.ts';
import { newsOptionEntries } from './news-options.ts';
import { togetherOptionEntries } from './together/options.ts';

export const NO_STOP_WORDS = 'none';
const MAX_SAMPLE = 1_000_000;
const fieldName = { ...text('must be the name of a field', isFieldName), argument: 'field' };
const fieldNames = listOf('field name', isFieldName);

/** The options that change what the jobs count. */
export const jobOptionEntries = {
  ...options('Which posts', {
    languages: {
      kind: names('must be a list such as ["en", "es"]', 'must name a language'),
      flag: '--lang',
      argument: 'es,ca',
      help: 'in one of these languages; each is ranked by itself',
    },
  }),
  ...selectionEntries,
  ...options('How it is counted', {
    by: {
      kind: oneOf(PERIOD_UNITS),
      argument: 'period',
      help: `rank each period by itself: ${PERIOD_UNITS.join(', ')}`,
    },
    group: { kind: fieldName, help: 'rank each value of this field by itself' },
    count: {
      kind: text('must be "uses", "posts", "accounts" or a field', isFieldName),
      argument: 'what',
      help: "what a row counts: uses (the default), posts, accounts, or the sum of a field's numbers, such as likes",
    },
    compare: { kind: toggle, help: 'rank by how typical a row is of its group, or with --by alone of its period' },
    fillGaps: { kind: toggle, help: 'timeline and --track: also write the periods that have no post' },
  }),
  ...options('What is ranked', {
    rank: { kind: fieldNames, help: 'the values of these fields; "tallybird inspect" lists the fields' },
    track: { kind: listOf('term', isTerm), help: 'the posts with each of these terms, over time' },
    sample: { kind: positiveInteger(MAX_SAMPLE), help: 'a random sample of so many posts, from each group and period' },
    seed: { kind: number('must be a whole number', Number.isSafeInteger), help: 'which sample is drawn (default: 0)' },
    includeRetweets: { kind: toggle, help: 'words and bigrams: count the text of retweets too' },
    clean: { kind: toggle, help: 'bigrams: trim punctuation; leave out links, mentions and stop words' },
    stopWords: {
      kind: text(`must be the location of a list of words, or "${NO_STOP_WORDS}"`),
      argument: `file|${NO_STOP_WORDS}`,
      isReadFile: true,
      noFile: NO_STOP_WORDS,
      help: 'words and --clean: leave out the words of this file instead, or no word',
    },
  }),
  ...options('Output', {
    keepFields: { kind: fieldNames, help: 'more columns for --export and --sample' },
    sampleLinks: { kind: toggle, help: "--sample: add the column url, with each post's own address" },
    reveal: {
      kind: fieldNames,
      scope: 'run',
      help: "with --pseudonymise: the source's own fields that hold no account, and may be shown",
    },
    keepOriginal: { kind: toggle, scope: 'output', help: "filter: write the input's own records" },
  }),
  ...togetherOptionEntries,
  ...newsOptionEntries,
};

export type JobOptions = ValuesOf<typeof jobOptionEntries> & { pseudonymise?: string };
