// The items that applications read: one for each finished window, in plain attributes. docs/stream-aws.md describes them.
import type { Row } from '../../engine/question.ts';
import { formatDuration } from '../../text/durations.ts';
import { KIB } from '../../text/quantities.ts';
import type { WindowRules } from '../rules.ts';
import type { StreamWindow } from '../window.ts';
import type { Item } from './table.ts';

/** An item holds 400 KB, its keys and small attributes included. */
const RANKINGS_BYTES = 360 * KIB;

export type FinishedItem = Item & Omit<StreamWindow, 'slide'> & { cut?: string[] };

export function finishedPartition({ windowMs, slideMs }: WindowRules): string {
  return `finished#${formatDuration(windowMs)}/${formatDuration(slideMs)}`;
}

/** At least what DynamoDB counts for the row: it adds less to a name and a value than JSON does, but more to a row. */
function bytesOf(row: Row): number {
  return Buffer.byteLength(JSON.stringify(row)) + 8;
}

/** The attributes of a window. A ranking that outgrows its share of the item loses its last rows, and `cut` names it. */
export function finishedAttributes({ slide: _, results, ...window }: StreamWindow) {
  const { hashtags, languages, alerts, risingAlerts } = window;
  const own = { hashtags, languages, alerts, ...(risingAlerts && { risingAlerts }) };
  const share = RANKINGS_BYTES / (Object.keys(own).length + Object.keys(results ?? {}).length);
  const cut: string[] = [];
  function fitted(rankings: Record<string, Row[]>, path: string): Record<string, Row[]> {
    const entries = Object.entries(rankings).map(([name, rows]) => {
      let bytes = 0;
      const fitting = rows.findIndex((row) => {
        bytes += bytesOf(row);
        return bytes > share;
      });
      if (fitting >= 0) cut.push(path + name);
      return [name, fitting < 0 ? rows : rows.slice(0, fitting)];
    });
    return Object.fromEntries(entries);
  }
  const rankings = { ...fitted(own, ''), results: results && fitted(results, 'results.') };
  return { ...window, ...rankings, cut: cut.length > 0 ? cut : undefined };
}
