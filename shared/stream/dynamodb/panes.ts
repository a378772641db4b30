import pMap from 'p-map';
import { PANE_DAYS } from '../../deployment/stream-names.ts';
import { joinLocation } from '../../storage/location.ts';
import { readBytes, writeBytes } from '../../storage/objects.ts';
import type { Storage } from '../../storage/storage.ts';
import { encodeTally, mergeEncoded } from '../../tally/codec.ts';
import type { DecodedRecord } from '../kinesis/records.ts';
import { isPast } from '../marks.ts';
import { Pane } from '../pane.ts';
import type { TimedPost } from '../post.ts';
import type { Questions } from '../questions.ts';
import { paneStartOf, type WindowRules } from '../rules.ts';
import { isUnexpired, putDocument, readDocument } from './documents.ts';
import { CONCURRENCY, expiryIn, type Item, type Table, update } from './table.ts';

const FIRST_PANE_KEY = { pk: 'pane#first', sk: '-' };

export interface PaneStore {
  table: Table;
  storage: Storage;
  /** For the jobs' states. The table bills a write by its size, and S3 does not. */
  paneFolder: string;
  rules: WindowRules;
  questions: Questions;
}

export interface TouchedPane {
  startMs: number;
  /** The batch holds the shard's first post in it. That stays so when the batch comes again. */
  isOpened: boolean;
}

function partitionOf(startMs: number, { slideMs }: WindowRules): string {
  return `pane#${slideMs}#${startMs}`;
}

/** Tallybird 0.2 reads the same items, and drops the attribute `jobs` when it writes one. */
async function addItem(store: PaneStore, pane: Pane, item: Item | undefined, withJobs: boolean): Promise<void> {
  if (!isUnexpired(item)) return;
  mergeEncoded(pane.tally, await readDocument(store.table, item));
  const file = String(item.jobs);
  if (withJobs && file.startsWith(`${store.questions.id}/`))
    pane.addEncodedJobs(await readBytes(store.storage, joinLocation(store.paneFolder, file)));
}

/** The start of the first pane in which today's jobs counted a post, once `startMs` is taken into account. */
export async function firstPaneMs({ table, questions }: PaneStore, startMs = Infinity): Promise<number> {
  let firstMs = Infinity;
  await update(table, FIRST_PANE_KEY, async (item, next) => {
    firstMs = item && item.questions === questions.id ? Number(item.startMs) : Infinity;
    if (firstMs <= startMs) return true;
    firstMs = startMs;
    return table.put({ ...next, questions: questions.id, startMs });
  });
  return firstMs;
}

async function addToPane(
  store: PaneStore,
  shardId: string,
  startMs: number,
  posts: readonly { sequence: string; post: TimedPost }[],
): Promise<TouchedPane> {
  const { table, storage, paneFolder, rules, questions } = store;
  const key = { pk: partitionOf(startMs, rules), sk: shardId };
  const { sequence } = posts[0]!;
  let opener: Item[string];
  await update(table, key, async (stored, next) => {
    opener = stored ? stored.opener : sequence;
    const fresh = posts.filter(({ sequence }) => isPast(sequence, stored?.mark as string | undefined));
    if (fresh.length === 0) return true;
    const pane = new Pane();
    await addItem(store, pane, stored, true);
    questions.count(
      fresh.map(({ post }) => post),
      pane,
    );
    const mark = fresh.at(-1)!.sequence;
    // The file counts once the item names it. Two writers that choose the same name write the same counts.
    const jobs = pane.rankedPosts > 0 ? `${questions.id}/${startMs}/${shardId}/${next.revision}-${mark}` : undefined;
    if (jobs) await writeBytes(storage, joinLocation(paneFolder, jobs), pane.encodeJobs());
    return putDocument(table, { ...next, mark, opener, jobs, expiresAt: expiryIn(PANE_DAYS) }, encodeTally(pane.tally));
  });
  return { startMs, isOpened: posts.some(({ sequence }) => sequence === opener) };
}

/**
 * Each shard has its own item for a pane, with a mark: the last sequence number that it holds.
 * This adds the records that come after the mark, and returns every pane that the batch touches.
 */
export async function addToPanes(
  store: PaneStore,
  shardId: string,
  records: readonly DecodedRecord[],
): Promise<TouchedPane[]> {
  const byPane = new Map<number, { sequence: string; post: TimedPost }[]>();
  let firstMs = Infinity;
  for (const { sequence, posts } of records) {
    for (const post of posts) {
      if (post.isLate) continue;
      const startMs = paneStartOf(post.timeMs, store.rules);
      if (!byPane.get(startMs)?.push({ sequence, post })) byPane.set(startMs, [{ sequence, post }]);
      if (post.values !== undefined) firstMs = Math.min(firstMs, startMs);
    }
  }
  if (store.questions.looksBack) await firstPaneMs(store, firstMs);
  return pMap(byPane, ([startMs, posts]) => addToPane(store, shardId, startMs, posts), { concurrency: CONCURRENCY });
}

/** One pane, over all shards. */
export async function readPane(store: PaneStore, startMs: number, withJobs: boolean): Promise<Pane> {
  const pane = new Pane();
  const items = store.table.query(partitionOf(startMs, store.rules));
  await pMap(items, (item) => addItem(store, pane, item, withJobs), { concurrency: CONCURRENCY });
  return pane;
}
