import type { Post } from '../records.ts';
import { keysJob } from './keys-job.ts';

export type HashtagRow = { language: string; hashtag: string; count: number };

/** A stream's windows count the same keys. */
export function hashtagKeys(post: Pick<Post, 'hashtags'>): [string][] {
  return post.hashtags.map((hashtag) => [hashtag]);
}

export const hashtags = keysJob<HashtagRow>({
  name: 'hashtags',
  title: 'Hashtags',
  description: 'the most used hashtags',
  columns: ['hashtag'],
  keys: hashtagKeys,
  whyEmpty: () => 'no post has a hashtag',
});
