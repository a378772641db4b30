// Job files for 0.2, and the records that their authors make up to test them.
import {
  type Article,
  defineJob,
  type JobDefinition,
  type Post,
  type RetweetedPost,
  type TextDocument,
} from 'tallybird';
import type { Holds, Same } from '../fits.ts';

interface ReleasedPost extends Record<'id' | 'language' | 'text' | 'userId' | 'handle' | 'userName', string> {
  kind: 'post';
  followersCount: number | undefined;
  timeMs: number | undefined;
  hashtags: readonly string[];
  mentions: readonly string[];
  mentionedIds?: readonly string[];
  links: readonly string[];
  isRetweet: boolean;
  retweeted: RetweetedPost | undefined;
  original(): string;
}

export type Records = [
  Holds<Same<Post, ReleasedPost>>,
  Holds<Same<RetweetedPost, Record<'id' | 'userId' | 'handle' | 'text', string>>>,
  Holds<Same<Article, { kind: 'article' } & Record<'title' | 'description' | 'date' | 'link', string>>>,
  Holds<Same<TextDocument, { kind: 'document'; text: string }>>,
];

export const whoShares: JobDefinition = defineJob({
  name: 'whoShares',
  title: 'Who shares which site',
  description: 'Accounts and the sites they link to',
  columns: ['handle', 'site'],
  keys: (post) => post.links.map((link) => [post.handle, new URL(link).hostname]),
});

export const lengths: JobDefinition<'article' | 'document'> = defineJob({
  name: 'lengths',
  columns: ['length'] as const,
  reads: ['article', 'document'],
  *keys(record) {
    yield [String((record.kind === 'article' ? record.title : record.text).length)];
  },
});

(post: ReleasedPost): Iterable<readonly string[]> => whoShares.keys(post);

// @ts-expect-error: a job that reads posts is given no title.
defineJob({ name: 'titles', columns: ['title'], keys: (post) => [[post.title]] });
