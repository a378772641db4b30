import { loadStopWords } from './fields/stop-words.ts';
import { fromText } from './fields/words.ts';
import type { Job } from './job.ts';
import { NO_STOP_WORDS } from './options.ts';

export type WordRow = { language: string; word: string; count: number };

export const words: Job = {
  name: 'words',
  title: 'Words',
  description: 'the most used words, without stop words, hashtags and numbers',
  shown: {
    place: 20,
    unit: 'uses',
    about: ({ includeRetweets, stopWords }) =>
      `In ${includeRetweets ? 'all' : 'original'} posts, ${stopWords === NO_STOP_WORDS ? 'with' : 'without'} stop words.`,
  },
  reads: ['post', 'article'],
  readsByDefault: () => ['post'],
  prepare: loadStopWords,
  ask: (options) => ({ key: { word: fromText('words', options) } }),
  whyEmpty: ({ includeRetweets }) =>
    includeRetweets
      ? 'no post has a word that is not a stop word'
      : 'no original post has a word that is not a stop word; --include-retweets counts retweets too',
};
