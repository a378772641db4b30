import type { Post } from '../records.ts';
import type { Tally } from '../tally/tally.ts';
import { languageName } from '../text/language.ts';
import { ALL_LANGUAGES, type Job } from './job.ts';

export type LanguageRow = { language: string; name: string; count: number };

export function countLanguage(tally: Tally, post: Pick<Post, 'language'>): void {
  tally.add([ALL_LANGUAGES, post.language]);
}

export const languages: Job<Post, LanguageRow> = {
  name: 'languages',
  title: 'Languages',
  description: 'how many posts there are in each language',
  columns: ['language', 'name', 'count'],
  canCountAccounts: true,
  reads: ['post'],
  counter: () => countLanguage,
  row: ({ key: [, language = ''], count }) => ({ language, name: languageName(language), count }),
};
