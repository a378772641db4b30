import pMap from 'p-map';
import { encodeTally, mergeEncoded } from '../../tally/codec.ts';
import { Tally } from '../../tally/tally.ts';
import { type DecodedRecord, isPast } from '../kinesis/records.ts';
import type { TimedPost } from '../post.ts';
import { paneStartOf, type WindowRules } from '../rules.ts';
import { addToPane } from '../window.ts';
import { isCurrent, putDocument, readDocument } from './documents.ts';
import { CONCURRENCY, expiryIn, type Table, untilSettled } from './table.ts';

/** Longer than windows, which are rebuilt from panes, and than Kinesis keeps a record. */
const PANE_DAYS = 8;

function partitionOf(startMs: number, { slideMs }: WindowRules): string {
  return `pane#${slideMs}#${startMs}`;
}

/** Adds a shard's records to its own part of each pane, past that part's mark. Returns the panes' starts. */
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
      untilSettled(async () => {
        const key = { pk: partitionOf(startMs, rules), sk: shardId };
        const [stored] = await table.get([key]);
        const fresh = posts.filter(({ sequence }) => isPast(sequence, stored?.mark as string | undefined));
        if (fresh.length === 0) return true;
        const pane = new Tally();
        if (isCurrent(stored)) mergeEncoded(pane, await readDocument(table, stored));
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
    if (isCurrent(item)) mergeEncoded(pane, await readDocument(table, item));
  return pane;
}
