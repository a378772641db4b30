import pMap from 'p-map';
import { rowLimit, type Top } from '../../tally/rank.ts';
import { type Total, type TotalKind, type TotalRow, Totals } from '../totals.ts';
import { readCounters } from './counters.ts';
import { CONCURRENCY, type Key, type Table } from './table.ts';
import { rankingOf, tierOf, totalKey, totalOf } from './total-items.ts';

async function fetchTotals(table: Table, kind: TotalKind, keys: readonly Key[]): Promise<Total[]> {
  return (await table.get(keys)).flatMap((item) => (item ? [totalOf(kind, item)] : []));
}

/** Whole tiers from the top down, until there are `rows` totals or the next tier is below `minTier`. */
async function readTiers(table: Table, kind: TotalKind, language: string, rows: number, minTier = 0): Promise<Total[]> {
  const keys = new Map<string, Key>();
  let floor = minTier;
  for await (const { tier, ...key } of table.ranked(rankingOf(kind, language))) {
    if (tier < floor) break;
    if (keys.set(key.pk, key).size === rows) floor = tier;
  }
  return fetchTotals(table, kind, [...keys.values()]);
}

function byKey(totals: readonly Total[]): { key: string; count: number; languages: Set<string> }[] {
  const sums = new Map<string, { key: string; count: number; languages: Set<string> }>();
  for (const { key, count, language } of totals) {
    const sum = sums.get(key) ?? { key, count: 0, languages: new Set() };
    sum.count += count;
    sum.languages.add(language);
    sums.set(key, sum);
  }
  return [...sums.values()];
}

/**
 * Every total of every key that may be among the top rows over all languages. The leaders of each language
 * give a count that the last row reaches at least; a key that reaches it has a large share in some language.
 */
async function readAcrossLanguages(table: Table, kind: TotalKind, rows: number): Promise<Total[]> {
  const { languages } = await readCounters(table);
  const readEach = async (limit: number, minTier?: number) =>
    (
      await pMap(languages, (language) => readTiers(table, kind, language, limit, minTier), {
        concurrency: CONCURRENCY,
      })
    ).flat();
  const leaders = await readEach(rows);
  const lastRowCount = byKey(leaders).sort((a, b) => b.count - a.count)[rows - 1]?.count;
  if (lastRowCount === undefined) return leaders;

  const minTier = tierOf(Math.max(1, Math.floor(lastRowCount / (2 * languages.length))));
  const large = await readEach(Infinity, minTier);
  const mostUnread = 2 ** minTier - 1;
  if (mostUnread === 0) return large;
  const missing = byKey(large).flatMap(({ key, count, languages: read }) => {
    const unread = languages.filter((language) => !read.has(language));
    if (count + unread.length * mostUnread < lastRowCount) return [];
    return unread.map((language) => totalKey({ kind, language, key }));
  });
  return [...large, ...(await fetchTotals(table, kind, missing))];
}

/** The same rows as local totals give, by Query on the index and reads by key. */
export async function topTotals(
  table: Table,
  kind: TotalKind,
  languages: readonly string[] | undefined,
  top: Top,
): Promise<TotalRow[]> {
  const rows = rowLimit(top);
  const found = languages
    ? (await Promise.all(languages.map((language) => readTiers(table, kind, language, rows)))).flat()
    : await readAcrossLanguages(table, kind, rows);
  const totals = new Totals();
  for (const total of found) totals.merge(total);
  return totals.top(kind, languages, top);
}
