import type { Row } from '../../jobs/job.ts';
import type { Shown } from '../../jobs/shown.ts';
import type { PeriodUnit } from '../../selection/periods.ts';

// Adds up the rows of a chart over time into longer periods. A period is written in local time, so its text says which
// longer one holds it.

const HOLDER = {
  hour: (period: string) => period.replace(/(?<=T\d\d):\d\d/, ':00'),
  day: (period: string) => period.slice(0, 10),
  month: (period: string) => period.slice(0, 7),
};
export type LongerUnit = keyof typeof HOLDER;

/** Weeks do not add up to months. */
const NEXT_UNIT: Partial<Record<PeriodUnit, LongerUnit>> = { minute: 'hour', hour: 'day', day: 'month' };

/** Its rows are drawn all together, and not as rankings. */
export function isOverTime({ shown }: { shown?: Shown }): boolean {
  return shown?.chart === 'timeline' || shown?.chart === 'shares';
}

export function longerUnit(unit: PeriodUnit | undefined): LongerUnit | undefined {
  return unit && NEXT_UNIT[unit];
}

export function coarsest(units: readonly (LongerUnit | undefined)[]): LongerUnit | undefined {
  return (Object.keys(HOLDER) as LongerUnit[]).findLast((unit) => units.includes(unit));
}

/** `rows` are of one language and group. */
export function folded(rows: readonly Row[], unit: LongerUnit): Row[] {
  const sums = new Map<string, Row>();
  for (const row of rows) {
    const period = HOLDER[unit](String(row.period));
    const key = `${period} ${row.term}`;
    const sum = sums.get(key);
    if (!sum) sums.set(key, { ...row, period });
    else {
      const [count, posts] = [Number(sum.count) + Number(row.count), Number(sum.posts) + Number(row.posts)];
      Object.assign(sum, { count }, 'share' in row && { posts, share: posts && Number((count / posts).toFixed(4)) });
    }
  }
  return [...sums.values()];
}
