import pMap from 'p-map';
import { encodeTally, mergeEncoded } from '../../tally/codec.ts';
import { Tally } from '../../tally/tally.ts';
import type { DecodedRecord } from '../kinesis/records.ts';
import { isPast } from '../marks.ts';
import type { TimedPost } from '../post.ts';
import { paneStartOf, type WindowRules } from '../rules.ts';
import { addToPane } from '../window.ts';
import { isUnexpired, putDocument, readDocument } from './documents.ts';
import { CONCURRENCY, expiryIn, retryOnConflict, type Table } from './table.ts';

/** Panes must outlive the windows that are rebuilt from them, and the records that Kinesis may deliver again. */
const PANE_DAYS = 8;

function partitionOf(startMs: number, { slideMs }: WindowRules): string {
  return `pane#${slideMs}#${startMs}`;
}

/**
 * Each shard has its own item for a pane, with a mark: the last sequence number that it holds.
 * This adds the records that come after the mark, and returns the start of every pane that the batch touches.
 */
export async function addToPanes(
  table: Table,
  shardId: string,
  records: readonly DecodedRecord[],
  rules: WindowRules,
): Promise<number[]> {
  const byPane = new Map<number, { sequence: string; post: TimedPost }[]>();
  for (const { sequence, posts } of records) {
    for (const post of posts) {
      if (post.isLate) continue;
      const startMs = paneStartOf(post.timeMs, rules);
      if (!byPane.get(startMs)?.push({ sequence, post })) byPane.set(startMs, [{ sequence, post }]);
    }
  }
  await pMap(
    byPane,
    ([startMs, posts]) =>
      retryOnConflict(async () => {
        const key = { pk: partitionOf(startMs, rules), sk: shardId };
        const [stored] = await table.get([key]);
        const fresh = posts.filter(({ sequence }) => isPast(sequence, stored?.mark as string | undefined));
        if (fresh.length === 0) return true;
        const pane = new Tally();
        if (isUnexpired(stored)) mergeEncoded(pane, await readDocument(table, stored));
        for (const { post } of fresh) addToPane(pane, post);
        const revision = (stored?.revision ?? 0) + 1;
        const item = { ...key, revision, mark: fresh.at(-1)!.sequence, expiresAt: expiryIn(PANE_DAYS) };
        return putDocument(table, item, encodeTally(pane));
      }),
    { concurrency: CONCURRENCY },
  );
  return [...byPane.keys()];
}

/** One pane, over all shards. */
export async function readPane(table: Table, startMs: number, rules: WindowRules): Promise<Tally> {
  const pane = new Tally();
  for await (const item of table.query(partitionOf(startMs, rules)))
    if (isUnexpired(item)) mergeEncoded(pane, await readDocument(table, item));
  return pane;
}
