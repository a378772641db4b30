import { createHash } from 'node:crypto';
import type { Post } from '../records.ts';
import { abridged } from '../text/phrases.ts';

/** These limits are in UTF-16 units. They keep what is stored of one post small. */
const MAX_HASHTAG_LENGTH = 4000;
const MAX_ID_LENGTH = 256;
const MAX_LANGUAGE_LENGTH = 32;
const DIGEST_LENGTH = 16;

/** What a stream counts of a post. It can be kept, whereas a `Post` is valid only until the next one is read. */
export interface CompactPost {
  id: string;
  /** Absent where the post is timed by its arrival. */
  timeMs: number | undefined;
  language: string;
  userId: string;
  handle: string;
  hashtags: readonly string[];
  /** What the stream's jobs read of it: see `values.ts`. */
  values?: string;
  /** The selection leaves it out. It still moves the stream's clock and its source's cursor. */
  isUnselected?: boolean;
}

/** A post whose place in time is settled. */
export interface TimedPost extends CompactPost {
  timeMs: number;
  /** A late post counts in the running totals and in no window. */
  isLate: boolean;
}

/** An overlong text ends in a digest of the whole, so that distinct texts are still counted apart. */
export function clipped(text: string, maxLength: number): string {
  if (text.length <= maxLength) return text;
  const digest = createHash('sha256').update(text).digest('hex').slice(0, DIGEST_LENGTH);
  return abridged(text, maxLength - DIGEST_LENGTH - 1) + digest;
}

function isOverlong(hashtag: string): boolean {
  return hashtag.length > MAX_HASHTAG_LENGTH;
}

export function compact(post: CompactPost | Post): CompactPost {
  const { hashtags } = post;
  return {
    id: clipped(post.id, MAX_ID_LENGTH),
    timeMs: post.timeMs,
    language: clipped(post.language, MAX_LANGUAGE_LENGTH),
    userId: clipped(post.userId, MAX_ID_LENGTH),
    handle: clipped(post.handle, MAX_ID_LENGTH),
    hashtags: hashtags.some(isOverlong) ? hashtags.map((hashtag) => clipped(hashtag, MAX_HASHTAG_LENGTH)) : hashtags,
  };
}

export function timed(post: CompactPost, timeMs: number, isLate: boolean): TimedPost {
  const { id, language, userId, handle, hashtags, values } = post;
  return { id, timeMs, language, userId, handle, hashtags, isLate, values: isLate ? undefined : values };
}
