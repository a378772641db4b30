// GDELT publishes a file every quarter of an hour, so the names of the files that are there show which ones are not.

import { dayAfter, dayAt } from '../../text/days.ts';
import { publishedFile } from '../../text/gkg-names.ts';
import { formatCount, plural } from '../../text/quantities.ts';
import { DAY_MS, MINUTE_MS } from '../../text/time-zone.ts';

const MAX_NAMED_STRETCHES = 12;

/** Days in a row that each lack the same number of files. */
interface Stretch {
  first: string;
  last: string;
  absent: number;
}

/** The time between files, if at least half of the gaps agree on it. Some people take only one file an hour or a day. */
function stepOf(timesMs: Float64Array): number | undefined {
  const counts = new Map<number, number>();
  for (let index = 1; index < timesMs.length; index++) {
    const gapMs = timesMs[index]! - timesMs[index - 1]!;
    counts.set(gapMs, (counts.get(gapMs) ?? 0) + 1);
  }
  const [stepMs, count = 0] = [...counts].sort(([a, x], [b, y]) => y - x || a - b)[0] ?? [];
  return stepMs && stepMs % (15 * MINUTE_MS) === 0 && 2 * count >= timesMs.length - 1 ? stepMs : undefined;
}

/** How many files each day lacks, in time order. */
function absentByDay(timesMs: Float64Array, stepMs: number): Map<string, number> {
  const absent = new Map<string, number>();
  for (let index = 1; index < timesMs.length; index++) {
    const nextFileMs = timesMs[index]!;
    for (let dueMs = timesMs[index - 1]! + stepMs; dueMs < nextFileMs; ) {
      const untilMs = Math.min(nextFileMs, dueMs - (dueMs % DAY_MS) + DAY_MS);
      const [day, count] = [dayAt(dueMs), Math.ceil((untilMs - dueMs) / stepMs)];
      absent.set(day, (absent.get(day) ?? 0) + count);
      dueMs += count * stepMs;
    }
  }
  return absent;
}

function daysInWords(days: readonly [day: string, absent: number][]): string {
  const stretches: Stretch[] = [];
  for (const [day, absent] of days) {
    const open = stretches.at(-1);
    if (open?.absent === absent && open.last === dayAfter(day, -1)) open.last = day;
    else stretches.push({ first: day, last: day, absent });
  }
  const named = stretches.slice(0, MAX_NAMED_STRETCHES);
  const parts = named.map(({ first, last, absent }) =>
    first === last ? `${absent} on ${first}` : `${absent} a day from ${first} to ${last}`,
  );
  const later = days.filter(([day]) => day > named.at(-1)!.last);
  if (later.length > 0) parts.push(`and ${formatCount(sumOf(later))} on ${plural(later.length, 'later day')}`);
  return parts.join(', ');
}

function sumOf(days: readonly [day: string, absent: number][]): number {
  return days.reduce((sum, [, absent]) => sum + absent, 0);
}

function seriesWarning(givenMs: number[], isTranslation: boolean, isSelected: (day: string) => boolean): string[] {
  const timesMs = new Float64Array(givenMs).sort().filter((timeMs, at, all) => timeMs !== all[at - 1]);
  const stepMs = stepOf(timesMs);
  const days = stepMs ? [...absentByDay(timesMs, stepMs)].filter(([day]) => isSelected(day)) : [];
  if (!stepMs || days.length === 0) return [];
  const series = `the ${isTranslation ? 'translated ' : ''}GDELT files`;
  const step = stepMs % DAY_MS === 0 ? plural(stepMs / DAY_MS, 'day') : plural(stepMs / MINUTE_MS, 'minute');
  return [
    `${series} are ${step} apart, with ${plural(sumOf(days), 'file')} missing: ${daysInWords(days)}; GDELT has holes of its own, so some may never have been published`,
  ];
}

/** Warns of the files that are missing from an otherwise regular series, on the days that are counted. */
export function holeWarnings(names: readonly string[], isSelected: (day: string) => boolean): string[] {
  const originalsMs: number[] = [];
  const translationsMs: number[] = [];
  for (const name of names) {
    const file = publishedFile(name);
    if (file) (file.isTranslation ? translationsMs : originalsMs).push(file.timeMs);
  }
  return [...seriesWarning(originalsMs, false, isSelected), ...seriesWarning(translationsMs, true, isSelected)];
}
