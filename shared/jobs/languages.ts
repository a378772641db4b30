import { languageName, UNDETERMINED } from '../text/language.ts';
import { language } from './fields/posts.ts';
import type { Job } from './job.ts';

export type LanguageRow = { language: string; name: string; count: number };

export const languages: Job = {
  name: 'languages',
  title: 'Languages',
  description: 'how many posts there are in each language',
  needs: ['language'],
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
  reads: ['post'],
  ask: () => ({ group: {}, key: { language }, more: (row) => ({ name: languageName(String(row.language)) }) }),
};
