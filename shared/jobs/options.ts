import { options, type ValuesOf } from '../options/declare.ts';
import { names, oneOf, text, toggle } from '../options/kinds.ts';
import { selectionEntries } from '../selection/options.ts';
import { PERIOD_UNITS } from '../selection/periods.ts';
import { newsOptionEntries } from './news-options.ts';

export const NO_STOP_WORDS = 'none';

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
    count: {
      kind: oneOf(['uses', 'accounts'], 'must be "uses" or "accounts"'),
      help: 'with accounts, an author adds at most one to a row (default: uses)',
    },
  }),
  ...options('What is ranked', {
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
    keepOriginal: { kind: toggle, scope: 'output', help: "filter: write the input's own records" },
  }),
  ...newsOptionEntries,
};

export type JobOptions = ValuesOf<typeof jobOptionEntries>;
