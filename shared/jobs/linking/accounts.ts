import type { Post, TextField } from '../../records.ts';
import { decoded } from '../../text/span.ts';
import { stringOf } from '../fields/posts.ts';

/** An account as one post names it. Either may be missing, and with neither it is nobody. */
export interface Account {
  /** The platform's stable id. */
  id: string;
  /** In lower case. */
  handle: string;
}

/** Reads one field of a retweet's original without decoding the others. */
function textIn(post: Post, name: TextField): string {
  const text = post.utf8?.(name);
  return text ? decoded(text) : stringOf(post, name);
}

export function accountNamed(userId: string, handle: string): Account {
  const lowerHandle = handle.toLowerCase();
  // A format without ids gives the handle in their place.
  return { id: userId.toLowerCase() === lowerHandle ? '' : userId, handle: lowerHandle };
}

export function authorAccount({ userId, handle }: Post): Account {
  return accountNamed(userId, handle);
}

/** Only for a post that has an original. */
export function authorOfOriginal(post: Post): Account {
  return accountNamed(textIn(post, 'retweetedUserId'), textIn(post, 'retweetedHandle'));
}

/** One for every occurrence. */
export function mentionedIn({ mentions, mentionedIds: ids, handle }: Post): Account[] {
  if (ids?.length === mentions.length) return ids.map((id, index) => accountNamed(id, mentions[index]!));
  // Where authors have no handles, only an id can lead to one of them.
  return ids && !handle ? ids.map((id) => ({ id, handle: '' })) : mentions.map((name) => ({ id: '', handle: name }));
}
