import { hashtag } from './fields/posts.ts';
import type { Job } from './job.ts';
import { hashtagLabel } from './shown.ts';

export type HashtagRow = { language: string; hashtag: string; count: number };

export const hashtags: Job = {
  name: 'hashtags',
  title: 'Hashtags',
  description: 'the most used hashtags',
  shown: { place: 21, unit: 'uses', label: hashtagLabel },
  reads: ['post'],
  ask: () => ({ key: { hashtag } }),
  whyEmpty: () => 'no post has a hashtag',
};
