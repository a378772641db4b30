import type { Post } from '../records.ts';
import type { Tally } from '../tally/tally.ts';
import { languageName, UNDETERMINED } from '../text/language.ts';
import { ALL_LANGUAGES, type Job } from './job.ts';

export type LanguageRow = { language: string; name: string; count: number };

export function countLanguage(tally: Tally, post: Pick<Post, 'language'>): void {
  tally.add([ALL_LANGUAGES, post.language]);
}

export const languages: Job<Post, LanguageRow> = {
  name: 'languages',
  title: 'Languages',
  description: 'how many posts there are in each language',
  shown: {
    place: 44,
    unit: 'posts',
    label: ({ name }) => String(name),
    caveat: ({ detectLanguage }, leader) =>
      leader?.language === UNDETERMINED &&
      !detectLanguage &&
      '--detect-language gives a language to posts that have none.',
  },
  columns: ['language', 'name', 'count'],
  canCountAccounts: true,
  reads: ['post'],
  counter: () => countLanguage,
  row: ({ key: [, language = ''], count }) => ({ language, name: languageName(language), count }),
};
