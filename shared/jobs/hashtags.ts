import { keysJob } from './keys-job.ts';
import { hashtagLabel } from './shown.ts';

export type HashtagRow = { language: string; hashtag: string; count: number };

export const hashtags = keysJob<HashtagRow>({
  name: 'hashtags',
  title: 'Hashtags',
  description: 'the most used hashtags',
  shown: { place: 21, unit: 'uses', label: hashtagLabel },
  columns: ['hashtag'],
  keys: (post) => post.hashtags,
  whyEmpty: () => 'no post has a hashtag',
});
