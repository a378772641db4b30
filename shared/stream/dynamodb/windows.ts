import pMap from 'p-map';
import type { Storage } from '../../storage/storage.ts';
import { rowLimit, type Top } from '../../tally/rank.ts';
import type { Tally } from '../../tally/tally.ts';
import { panesOf, type WindowRules, windowsOf } from '../rules.ts';
import { buildWindow, type StreamWindow, topOfWindow } from '../window.ts';
import { readWindow, windowLocation, writeWindow } from '../window-files.ts';
import { isUnexpired, putDocument, readJsonDocument } from './documents.ts';
import { readPane } from './panes.ts';
import { CONCURRENCY, expiryIn, type Table } from './table.ts';

const WINDOW_DAYS = 7;

/** The table holds this many rows of each ranking, and the window's file holds them all. */
const ROWS_IN_TABLE = 100;

export interface WindowStore {
  table: Table;
  storage: Storage;
  windowFolder: string;
  rules: WindowRules;
}

function partitionOf({ windowMs, slideMs }: WindowRules): string {
  return `windows#${windowMs}/${slideMs}`;
}

type PaneReader = (startMs: number) => Promise<Tally>;

async function refresh(store: WindowStore, startMs: number, readCached: PaneReader): Promise<StreamWindow> {
  const { table, storage, windowFolder, rules } = store;
  const build = async (read: PaneReader) =>
    buildWindow(startMs, await Promise.all(panesOf(startMs, rules).map(read)), rules);
  let window = await build(readCached);
  const key = { pk: partitionOf(rules), sk: window.start };
  const storedPosts = async () => (await table.get([key]))[0]?.revision ?? 0;

  // A window's posts only grow, so their number stops an older refresh from replacing a newer one.
  const item = { ...key, revision: window.posts, expiresAt: expiryIn(WINDOW_DAYS) };
  const isNewest = await putDocument(table, item, JSON.stringify(topOfWindow(window, ROWS_IN_TABLE)));
  if (!isNewest && (await storedPosts()) > window.posts) return window;

  // A file is written without a condition, so this write may replace a newer window from another shard.
  // The table then shows more posts than were written, and the window is built and written again.
  for (;;) {
    await writeWindow(storage, windowFolder, window);
    if ((await storedPosts()) <= window.posts) return window;
    const newer = await build((paneMs) => readPane(table, paneMs, rules));
    if (newer.posts <= window.posts) return window;
    window = newer;
  }
}

/** Rebuilds and stores every window that holds one of these panes. Returns their alerts, oldest first. */
export function refreshWindows(
  store: WindowStore,
  paneStarts: readonly number[],
): Promise<Pick<StreamWindow, 'start' | 'end' | 'alerts'>[]> {
  const { table, rules } = store;
  const panes = new Map<number, Promise<Tally>>();
  const readCached = (startMs: number) => {
    if (!panes.has(startMs)) panes.set(startMs, readPane(table, startMs, rules));
    return panes.get(startMs)!;
  };
  const starts = [...new Set(paneStarts.flatMap((paneMs) => windowsOf(paneMs, rules)))].sort((a, b) => a - b);
  return pMap(
    starts,
    async (startMs) => {
      const { start, end, alerts } = await refresh(store, startMs, readCached);
      return { start, end, alerts };
    },
    { concurrency: CONCURRENCY },
  );
}

/** The latest windows that have ended, oldest first. */
export async function latestWindows(store: WindowStore, count: number, top: Top): Promise<StreamWindow[]> {
  const { table, storage, windowFolder, rules } = store;
  const through = new Date(Date.now() - rules.windowMs).toISOString();
  const windows: StreamWindow[] = [];
  for await (const item of table.query(partitionOf(rules), { through, pageSize: Math.min(count, 1000) })) {
    if (!isUnexpired(item)) continue;
    const window =
      rowLimit(top) > ROWS_IN_TABLE
        ? await readWindow(storage, windowLocation(windowFolder, item.sk))
        : await readJsonDocument<StreamWindow>(table, item);
    if (windows.push(topOfWindow(window, top)) === count) break;
  }
  return windows.reverse();
}
