import { NEXT_PART } from '../engine/field.ts';
import { loadStopWords } from './fields/stop-words.ts';
import { fromText } from './fields/words.ts';
import type { Job } from './job.ts';

export type BigramRow = { language: string; first: string; second: string; count: number };

export const bigrams: Job = {
  name: 'bigrams',
  title: 'Bigrams',
  description: 'the most used pairs of neighbouring words',
  shown: {
    place: 51,
    unit: 'uses',
    label: ({ first, second }) => `${first} ${second}`,
    caveat: ({ clean }) => !clean && 'Bigrams are raw: --clean leaves out stop words, links and mentions.',
  },
  reads: ['post'],
  prepare: async (options, loadText) => (options.clean ? loadStopWords(options, loadText) : undefined),
  ask: (options) => ({
    key: { first: fromText(options.clean ? 'cleanPairs' : 'plainPairs', options), second: NEXT_PART },
  }),
  whyEmpty: ({ includeRetweets }) =>
    includeRetweets
      ? 'no post has two words to pair'
      : 'no original post has two words to pair; --include-retweets counts retweets too',
};
