import { type AlertStore, raiseAlerts } from './alerts.ts';
import { isUnexpired, putDocument, readJsonDocument } from './documents.ts';
import { finishedPartition } from './finished.ts';
import type { PaneStore } from './panes.ts';
import { expiryIn, type Item } from './table.ts';
import { endedWindows, finishedOf, refreshWindows, type WindowStore } from './windows.ts';

/** Until then a window is left to the batches, which finish it if posts keep coming. Two clocks differ by far less. */
const GRACE_MS = 15_000;
/** How far the first call looks back. */
const FIRST_LOOK_MS = 600_000;
const PAGE_WINDOWS = 10;
const PROGRESS_DAYS = 8;

interface Progress {
  /** The windows that ended by this time were looked at. */
  throughMs: number;
  /** The starts of those that a call set out to finish. It may have died before their alerts went out. */
  begun: number[];
}

/** Finishes the windows that have ended while the stream was quiet, so that no batch did it. */
export async function finishQuietWindows(store: WindowStore & PaneStore & AlertStore): Promise<void> {
  const { table, rules } = store;
  const key = { pk: 'finisher', sk: finishedPartition(rules) };
  const throughMs = Date.now() - GRACE_MS;
  const [stored] = await table.get([key]);
  const last: Progress = isUnexpired(stored)
    ? await readJsonDocument(table, stored)
    : { throughMs: throughMs - FIRST_LOOK_MS, begun: [] };
  let revision = stored?.revision ?? 0;
  const save = (begun: number[]) =>
    putDocument(
      table,
      { ...key, revision: ++revision, expiresAt: expiryIn(PROGRESS_DAYS) },
      JSON.stringify({ throughMs, begun }),
    );

  const ended: Item[] = [];
  for await (const item of endedWindows(store, throughMs, PAGE_WINDOWS)) {
    if (Date.parse(item.sk) + rules.windowMs <= last.throughMs) break;
    ended.unshift(item);
  }
  const finished = await finishedOf(store, ended);
  const begun = [...last.begun, ...ended.flatMap(({ sk }, index) => (finished[index] ? [] : Date.parse(sk)))];
  if (!(await save(begun)) || begun.length === 0) return;
  await raiseAlerts(store, key.pk, await refreshWindows(store, begun));
  await save([]);
}
