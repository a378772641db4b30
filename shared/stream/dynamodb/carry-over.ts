// Tallybird 0.1 kept every total in a table item of its own. The compactor carries these over into the layers.
import { sortableId } from '../../tally/key.ts';
import type { DecodedRecord } from '../kinesis/records.ts';
import { isPast, type Marks } from '../marks.ts';
import type { TimedPost } from '../post.ts';
import type { TotalKind } from '../totals/keys.ts';
import { Totals } from '../totals/totals.ts';
import type { Key, Table } from './table.ts';
import { marksOf, totalKey, totalOf } from './total-items.ts';

/** A call of the old consumer may go on for five minutes after the deploy, and change items meanwhile. */
const OLD_CONSUMER_MS = 360_000;

/** A page is a megabyte of the table. */
const PAGES_AT_ONCE = 50;

/** How far the old totals are in the layers. It is part of the head, so it is committed together with them. */
export interface CarryOver {
  notBeforeMs: number;
  /** The last item that is carried over. */
  cursor?: Key;
  isDone: boolean;
  /** The furthest that any of these items has counted each shard. */
  marks: Marks;
}

export function newCarryOver(): CarryOver {
  return { notBeforeMs: Date.now() + OLD_CONSUMER_MS, isDone: false, marks: {} };
}

/** The next old totals, encoded, and the state of the carry-over once they are added. */
export async function nextOldTotals(table: Table, before: CarryOver): Promise<{ encoded: Buffer[]; after: CarryOver }> {
  const after = { ...before, marks: { ...before.marks } };
  const encoded: Buffer[] = [];
  while (!after.isDone && encoded.length < PAGES_AT_ONCE) {
    const { items, cursor } = await table.scanOldTotals(after.cursor);
    const totals = new Totals();
    for (const item of items) {
      totals.addTotal(totalOf(item));
      for (const [shardId, mark] of Object.entries(marksOf(item)))
        if (isPast(mark, after.marks[shardId])) after.marks[shardId] = mark;
    }
    encoded.push(totals.encode());
    after.cursor = cursor;
    after.isDone = !cursor;
  }
  return { encoded, after };
}

/**
 * The records' posts, less the authors and hashtags that the old totals already count them for. The old consumer may
 * have died in the middle of its last batch, which then comes again. Only the items themselves say how far it got.
 */
export async function postsNotInOldTotals(
  table: Table,
  carryOver: CarryOver | undefined,
  shardId: string,
  records: readonly DecodedRecord[],
): Promise<TimedPost[]> {
  const posts = records.flatMap((record) => record.posts);
  if (!carryOver || (carryOver.isDone && isPast(records[0]!.sequence, carryOver.marks[shardId]))) return posts;

  const nameOf = (kind: TotalKind, language: string, key: string) => JSON.stringify(totalKey({ kind, language, key }));
  const authorOf = ({ language, userId }: TimedPost) => nameOf('users', language, sortableId(userId));
  const hashtagsOf = ({ language, hashtags }: TimedPost) => hashtags.map((tag) => nameOf('hashtags', language, tag));
  const names = [...new Set(posts.flatMap((post) => [authorOf(post), ...hashtagsOf(post)]))];
  const items = await table.get(names.map((name) => JSON.parse(name)));
  const marks = new Map(names.map((name, place) => [name, marksOf(items[place])[shardId]]));
  return records.flatMap(({ sequence, posts: ofRecord }) =>
    ofRecord.map((post) => {
      const isNew = (name: string) => isPast(sequence, marks.get(name));
      const hashtags = post.hashtags.filter((tag) => isNew(nameOf('hashtags', post.language, tag)));
      return { ...post, userId: isNew(authorOf(post)) ? post.userId : '', hashtags };
    }),
  );
}
