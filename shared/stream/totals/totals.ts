import { EntryDecoder, EntryEncoder } from '../../tally/codec.ts';
import { EntryView } from '../../tally/entry.ts';
import { dataOf, KeyBuilder, sortableId } from '../../tally/key.ts';
import { rankEntryNumbers, type Top } from '../../tally/rank.ts';
import { Tally } from '../../tally/tally.ts';
import type { TimedPost } from '../post.ts';
import { groupOf, isHashtag, type KeyBytes, languageOf, type TotalKind } from './keys.ts';

/** How many post ids are kept for each hashtag in each language. */
const MAX_LATEST_POSTS = 5;

export type PostReference = [timeMs: number, id: string];

/** One key's running total in one language. */
export interface Total {
  kind: TotalKind;
  language: string;
  key: string;
  count: number;
  label: string[];
  /** The latest first. */
  latest: PostReference[];
}

function isLater([timeMs, id]: PostReference, [otherMs, otherId]: PostReference): boolean {
  return (timeMs - otherMs || id.length - otherId.length || (id > otherId ? 1 : 0)) > 0;
}

function keepIfLatest(kept: PostReference[], reference: PostReference): void {
  const same = kept.findIndex(([, id]) => id === reference[1]);
  if (same >= 0 && !isLater(reference, kept[same]!)) return;
  if (same >= 0) kept.splice(same, 1);
  const place = kept.findIndex((other) => isLater(reference, other));
  kept.splice(place < 0 ? kept.length : place, 0, reference);
  if (kept.length > MAX_LATEST_POSTS) kept.pop();
}

const builder = new KeyBuilder();
const scratch = new EntryView();

/**
 * Running totals of users and hashtags in memory: a tally, and the latest posts of each hashtag.
 * They come out the same in whatever order posts and other totals are added.
 */
export class Totals {
  readonly tally = new Tally();
  /** By the tally's entry numbers. When a hashtag is encoded, these become its label. */
  private readonly latest = new Map<number, PostReference[]>();

  addPost(post: TimedPost): void {
    // A post's id is kept only to choose between handles. Bluesky has none, and its ids would triple the totals' size.
    const author = post.handle ? post : { id: '', userId: post.userId, handle: '' };
    // The label leads with the post's id, so the post with the greatest id decides the handle.
    const label = [sortableId(author.id), author.handle];
    if (author.userId) this.tally.add([groupOf('users', post.language), sortableId(author.userId)], 1, label);
    for (const hashtag of post.hashtags)
      this.addHashtag(post.language, hashtag, 1, post.id ? [[post.timeMs, post.id]] : []);
  }

  addTotal({ kind, language, key, count, label, latest }: Total): void {
    if (kind === 'hashtags') this.addHashtag(language, key, count, latest);
    else this.tally.add([groupOf(kind, language), key], count, label);
  }

  /** Adds what `encode` gave. `keyOf` can leave an entry out, or count it under another key. */
  addEncoded(encoded: Buffer, keyOf = (view: EntryView): KeyBytes | undefined => view): this {
    for (const view = new EntryDecoder(encoded); view.next(); ) {
      const key = keyOf(view);
      if (!key) continue;
      const { bytes, labelStart, labelEnd } = view;
      const entry = this.tally.addEncoded(key.data, key.keyStart, key.keyEnd, view.count);
      if (isHashtag(view)) this.offerLatest(entry, JSON.parse(bytes.toString('utf8', labelStart, labelEnd)));
      else this.tally.offerLabel(entry, bytes, labelStart, labelEnd);
    }
    return this;
  }

  encodeEntry(entry: number, encoder: EntryEncoder): void {
    const view = this.tally.view(entry, scratch);
    if (isHashtag(view)) {
      const key = view.bytes.subarray(view.keyStart, view.keyEnd);
      const bytes = Buffer.concat([key, Buffer.from(JSON.stringify(this.latest.get(entry)))]);
      view.bytes = bytes;
      view.data = dataOf(bytes);
      view.keyStart = 0;
      view.keyEnd = view.labelStart = key.length;
      view.labelEnd = bytes.length;
    }
    encoder.add(view);
  }

  encode(entries: Iterable<number> = this.tally.entryNumbers()): Buffer {
    const encoder = new EntryEncoder();
    for (const entry of entries) this.encodeEntry(entry, encoder);
    return encoder.take();
  }

  /** The entry numbers of each group's top totals, in the order of a ranking. */
  best(top: Top): number[] {
    return rankEntryNumbers(this.tally, top);
  }

  totalAt(entry: number): Total {
    const view = this.tally.view(entry, scratch);
    const { key: parts, count, label } = view.decode();
    const [group = '', key = ''] = parts;
    const kind = isHashtag(view) ? 'hashtags' : 'users';
    return { kind, language: languageOf(group), key, count, label, latest: this.latest.get(entry) ?? [] };
  }

  private addHashtag(language: string, hashtag: string, count: number, latest: readonly PostReference[]): void {
    builder.set([groupOf('hashtags', language), hashtag]);
    this.offerLatest(this.tally.addEncoded(builder.data, 0, builder.length, count), latest);
  }

  private offerLatest(entry: number, references: readonly PostReference[]): void {
    const kept = this.latest.get(entry);
    if (!kept) this.latest.set(entry, [...references]);
    else for (const reference of references) keepIfLatest(kept, reference);
  }
}
