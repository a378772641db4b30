import type { Post } from '../records.ts';

/** An address, or one of Reddit's ids. A mere number may be that of a table's row. */
const UNIQUE_EVERYWHERE = /:|^t\d_(?!\d+$)/;

/** The account behind a post, whatever the case of its name. It is empty for nobody. */
export function authorOf(post: Pick<Post, 'userId' | 'handle'>): string {
  return (post.userId || post.handle).toLowerCase();
}

/** Whether an identity needs no author beside it. Each Mastodon server gives the same author another id. */
export function standsAlone(identity: string): boolean {
  return UNIQUE_EVERYWHERE.test(identity);
}

/** What a post has in common with its repeats. Only for a post that has an id. */
export function identityOf(post: Post): string[] {
  const { identity } = post;
  if (identity && standsAlone(identity)) return [identity];
  const [id, author] = [identity || post.id, authorOf(post)];
  return author ? [id, author] : [id, '', post.text];
}

/** How a row tells an account from others with its handle. */
export function namesakeLabel(handle: string, id: string): string {
  return `${handle} (${id})`;
}

export function idInLabel(label: string): string | undefined {
  return /^.+ \(([^()]+)\)$/s.exec(label)?.[1];
}
