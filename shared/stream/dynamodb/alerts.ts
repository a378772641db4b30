import pMap from 'p-map';
import type { RisingRow } from '../../jobs/rising.ts';
import { clipped } from '../post.ts';
import type { Questions } from '../questions.ts';
import type { WindowRules } from '../rules.ts';
import { STREAM_FORMAT_VERSION } from '../version.ts';
import { type HashtagCount, type StreamWindow, subjectOfRise } from '../window.ts';
import { isUnexpired, putDocument, readJsonDocument } from './documents.ts';
import { CONCURRENCY, expiryIn, MAX_KEY_TEXT, type Table, update } from './table.ts';

const ALERT_DAYS = 7;
const MAX_SPELLS = 100;

/** The message on the topic. Its numbers are those at the moment of crossing. */
export type Alert = (HashtagCount | (RisingRow & { job: 'rising' })) & {
  version: number;
  threshold: number;
  start: string;
  end: string;
};

export type Alerting = Pick<StreamWindow, 'start' | 'end' | 'alerts' | 'risingAlerts'>;

export interface AlertStore {
  table: Table;
  rules: WindowRules;
  questions: Questions;
  publish(alert: Alert): Promise<void>;
}

/** The starts of the first and last of consecutive windows in which a hashtag was at or above the threshold. */
type Spell = [firstMs: number, lastMs: number];

interface History {
  /** In the order in which they last changed. */
  spells: Spell[];
  /** Alerts that a shard has recorded but may have died before publishing. It publishes them when its batch comes again. */
  unsent: { shardId: string; alert: Alert }[];
}

/** Records the windows, which shards may report in any order. Returns whether any of them was new. */
function addToSpells(history: History, alerts: readonly Alert[], shardId: string, slideMs: number): boolean {
  let isChanged = false;
  for (const alert of alerts) {
    const startMs = Date.parse(alert.start);
    const near = history.spells.filter(([first, last]) => first - slideMs <= startMs && startMs <= last + slideMs);
    if (near.some(([first, last]) => first <= startMs && startMs <= last)) continue;
    if (near.length === 0) history.unsent.push({ shardId, alert });
    const bounds = [startMs, ...near.flat()];
    const others = history.spells.filter((spell) => !near.includes(spell));
    history.spells = [...others.slice(1 - MAX_SPELLS), [Math.min(...bounds), Math.max(...bounds)]];
    isChanged = true;
  }
  return isChanged;
}

async function raise(store: AlertStore, shardId: string, pk: string, alerts: readonly Alert[]): Promise<void> {
  const { table, rules } = store;

  const change = (edit: (history: History) => boolean) =>
    update(table, { pk, sk: '-' }, async (item, next) => {
      const history = isUnexpired(item) ? await readJsonDocument<History>(table, item) : { spells: [], unsent: [] };
      if (!edit(history)) return true;
      return putDocument(table, { ...next, expiresAt: expiryIn(ALERT_DAYS) }, JSON.stringify(history));
    });

  let toPublish: History['unsent'] = [];
  await change((history) => {
    const isChanged = addToSpells(history, alerts, shardId, rules.slideMs);
    toPublish = history.unsent.filter((unsent) => unsent.shardId === shardId);
    return isChanged;
  });
  if (toPublish.length === 0) return;
  for (const { alert } of toPublish) await store.publish(alert);
  await change((history) => {
    history.unsent = history.unsent.filter((unsent) => unsent.shardId !== shardId);
    return true;
  });
}

/** Publishes each hashtag that crosses a threshold, and not again while it stays there. */
export async function raiseAlerts(store: AlertStore, shardId: string, windows: readonly Alerting[]): Promise<void> {
  const { rules, questions } = store;
  const byKey = new Map<string, Alert[]>();
  function add(kind: string, subject: string, alert: Alert): void {
    const pk = `${kind}#${rules.windowMs}/${rules.slideMs}#${clipped(subject, MAX_KEY_TEXT)}`;
    if (!byKey.get(pk)?.push(alert)) byKey.set(pk, [alert]);
  }
  const version = STREAM_FORMAT_VERSION;
  for (const { start, end, alerts, risingAlerts = [] } of windows) {
    for (const row of alerts)
      add('alert', row.hashtag, { version, ...row, threshold: rules.alertThreshold, start, end });
    for (const row of risingAlerts) {
      const alert = { version, job: 'rising' as const, ...row, threshold: questions.alertScore!, start, end };
      add('rising', subjectOfRise(row), alert);
    }
  }
  await pMap(byKey, ([pk, alerts]) => raise(store, shardId, pk, alerts), { concurrency: CONCURRENCY });
}
