import pMap from 'p-map';
import { rowLimit, type Top } from '../../tally/rank.ts';
import type { Pane } from '../pane.ts';
import { STORED_ROWS, withResults } from '../results.ts';
import { panesOf, type WindowRules, windowsOf } from '../rules.ts';
import { buildWindow, type StreamWindow, topOfWindow } from '../window.ts';
import { readWindow, windowLocation, writeWindow } from '../window-files.ts';
import type { Alerting } from './alerts.ts';
import { isUnexpired, putDocument, readJsonDocument } from './documents.ts';
import { type FinishedItem, finishedAttributes, finishedPartition } from './finished.ts';
import { firstPaneMs, type PaneStore, readPane, type TouchedPane } from './panes.ts';
import { CONCURRENCY, expiryIn, type Item } from './table.ts';

const WINDOW_DAYS = 7;

/** The table holds this many rows of each ranking, and the window's file holds more. */
const ROWS_IN_TABLE = 100;

export interface WindowStore extends Pick<PaneStore, 'table' | 'storage' | 'rules'> {
  windowFolder: string;
}

function partitionOf({ windowMs, slideMs }: WindowRules): string {
  return `windows#${windowMs}/${slideMs}`;
}

function hasEnded(startMs: number, { windowMs }: WindowRules): boolean {
  return startMs + windowMs <= Date.now();
}

type PaneReader = (startMs: number, withJobs: boolean) => Promise<Pane>;

/** The jobs' rows are costly, so only a window that has ended gets them. Its revision grows with all that they rest on. */
async function build(store: PaneStore, startMs: number, read: PaneReader) {
  const { rules, questions } = store;
  const isFinished = hasEnded(startMs, rules);
  const withJobs = isFinished && questions.jobs.length > 0;
  const panesFrom = (fromMs: number) => Promise.all(panesOf(fromMs, rules).map((paneMs) => read(paneMs, withJobs)));
  const own = await panesFrom(startMs);
  const window = buildWindow(startMs, own, rules);
  if (!withJobs || window.posts === 0) return { window, isFinished, revision: window.posts };
  const [before, firstMs] = questions.looksBack
    ? await Promise.all([panesFrom(startMs - rules.windowMs), firstPaneMs(store)])
    : [[], Infinity];
  const revision = before.reduce((sum, { rankedPosts }) => sum + rankedPosts, window.posts);
  const finished = withResults(window, { own, before, firstMs }, questions, STORED_ROWS);
  return { window: topOfWindow(finished, 'all', STORED_ROWS), isFinished, revision };
}

async function refresh(store: WindowStore & PaneStore, startMs: number, readCached: PaneReader): Promise<StreamWindow> {
  const { table, storage, windowFolder, rules } = store;
  const sk = new Date(startMs).toISOString();
  const [key, finishedKey] = [
    { pk: partitionOf(rules), sk },
    { pk: finishedPartition(rules), sk },
  ];
  for (let built = await build(store, startMs, readCached); ; ) {
    const { window, isFinished, revision } = built;
    if (window.posts === 0) return window;
    const top = topOfWindow(window, ROWS_IN_TABLE);
    const { results, groupedBy, unranked, risingAlerts, ...open } = top;
    const expiresAt = expiryIn(WINDOW_DAYS);
    // A window's posts only grow, so their number stops an older refresh from replacing a newer one.
    const isStored = await putDocument(table, { ...key, revision: window.posts, expiresAt }, JSON.stringify(open));
    if (!isStored && ((await table.get([key]))[0]?.revision ?? 0) > window.posts) return window;
    if (isFinished) await table.put({ ...finishedKey, ...finishedAttributes(top), revision, expiresAt });

    // A file is written without a condition, so this write may replace a newer window from another shard.
    // The table then shows more than was written, and the window is built and written again.
    await writeWindow(storage, windowFolder, window);
    const [item, finished] = await table.get(isFinished && results ? [key, finishedKey] : [key]);
    const isNewest = (item?.revision ?? 0) <= window.posts && (finished?.revision ?? 0) <= revision;
    // If it has ended meanwhile, whoever finished it may not have seen these posts.
    if (isNewest && isFinished === hasEnded(startMs, rules)) return window;
    built = await build(store, startMs, (paneMs, withJobs) => readPane(store, paneMs, withJobs));
    if (built.revision <= revision && built.isFinished === isFinished) return window;
  }
}

/** The windows that hold these panes, and the ended ones that are compared with them or come just before a new one. */
export function windowsToRefresh({ rules, questions }: PaneStore, panes: readonly TouchedPane[]): number[] {
  const starts = panes.flatMap(({ startMs, isOpened }) => {
    const others = [...windowsOf(startMs, rules, questions.looksBack), ...(isOpened ? [startMs - rules.windowMs] : [])];
    return [...windowsOf(startMs, rules), ...others.filter((otherMs) => hasEnded(otherMs, rules))];
  });
  return [...new Set(starts)].sort((a, b) => a - b);
}

/** Rebuilds and stores these windows. Returns their alerts. */
export function refreshWindows(store: WindowStore & PaneStore, starts: readonly number[]): Promise<Alerting[]> {
  const panes = new Map<string, Promise<Pane>>();
  const readCached: PaneReader = (startMs, withJobs) => {
    const key = `${startMs} ${withJobs}`;
    if (!panes.has(key)) panes.set(key, readPane(store, startMs, withJobs));
    return panes.get(key)!;
  };
  return pMap(
    starts,
    async (startMs) => {
      const { start, end, alerts, risingAlerts } = await refresh(store, startMs, readCached);
      return { start, end, alerts, risingAlerts };
    },
    { concurrency: CONCURRENCY },
  );
}

/** Each of the windows that ended by `endMs`, the latest first. */
export async function* endedWindows({ table, rules }: WindowStore, endMs: number, pageSize: number) {
  const through = new Date(endMs - rules.windowMs).toISOString();
  for await (const item of table.query(partitionOf(rules), { through, pageSize })) if (isUnexpired(item)) yield item;
}

/** For each window's item, the finished window, if that holds the same posts. */
export async function finishedOf({ table, rules }: WindowStore, items: readonly Item[]) {
  const found = await table.get(items.map(({ sk }) => ({ pk: finishedPartition(rules), sk })));
  return found.map((item, index) => (item?.posts === items[index]!.revision ? (item as FinishedItem) : undefined));
}

/** The latest windows that have ended, oldest first. */
export async function latestWindows(store: WindowStore, count: number, top: Top): Promise<StreamWindow[]> {
  const { table, storage, windowFolder } = store;
  const items: Item[] = [];
  for await (const item of endedWindows(store, Date.now(), Math.min(count, 1000)))
    if (items.push(item) === count) break;
  const finished = await finishedOf(store, items);
  async function read(item: Item, index: number): Promise<StreamWindow> {
    const { results, groupedBy, unranked, risingAlerts, cut } = finished[index] ?? {};
    if (cut || rowLimit(top) > ROWS_IN_TABLE) return readWindow(storage, windowLocation(windowFolder, item.sk));
    const ofJobs = Object.entries({ results, groupedBy, unranked, risingAlerts }).filter(([, value]) => value);
    return { ...(await readJsonDocument<StreamWindow>(table, item)), ...Object.fromEntries(ofJobs) };
  }
  const windows = await pMap(items, async (...item) => topOfWindow(await read(...item), top), {
    concurrency: CONCURRENCY,
  });
  return windows.reverse();
}
