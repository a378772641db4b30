import type { Row } from '../../jobs/job.ts';
import { PERIOD_UNITS, type Periods, type PeriodUnit } from '../../selection/periods.ts';
import { formatCount } from '../../text/quantities.ts';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../text/time-zone.ts';
import { Calendar } from './calendar.ts';

const USUAL_MS = { minute: MINUTE_MS, hour: HOUR_MS, day: DAY_MS, week: 7 * DAY_MS, month: 30.44 * DAY_MS };
/** How many periods may share a column before a coarser unit reads better. Each divides the next unit, or nearly. */
const STEPS = { minute: [1, 2, 5, 10, 15, 30], hour: [1, 2, 3, 4, 6, 12], day: [1, 2], week: [1, 2], month: [1, 2, 3] };

/** The finest columns, each a whole number of the job's periods, of which `maxColumns` cover the span. */
function scaleOf(own: PeriodUnit, spanMs: number, maxColumns: number): { unit: PeriodUnit; step: number } {
  // Weeks do not add up to months.
  const units = own === 'week' ? [own] : PERIOD_UNITS.slice(PERIOD_UNITS.indexOf(own));
  // The periods at both ends may be only partly inside the span.
  const leastStep = (unit: PeriodUnit) => spanMs / USUAL_MS[unit] / (maxColumns - 2);
  for (const unit of units) {
    const step = STEPS[unit].find((step) => step >= leastStep(unit));
    if (step) return { unit, step };
  }
  return { unit: units.at(-1)!, step: Math.ceil(leastStep(units.at(-1)!)) };
}

/** Columns of equal length from the first `period` of some rows to the last, the empty ones included. */
export class TimeAxis {
  /** The columns are made of these. */
  readonly periods: Periods;
  /** The length of a column, as `hour` or `3 hours`. */
  readonly length: string;
  /** The first instant of each column. */
  readonly starts: number[] = [];
  private readonly columnByStart = new Map<number, number>();

  /** Missing if no row has a time. */
  static over(rows: readonly Row[], own: PeriodUnit, timezone: string | undefined, maxColumns: number) {
    const calendar = new Calendar(timezone);
    const ownPeriods = calendar.periods(own);
    const labels = [...new Set(rows.map(({ period }) => String(period)))];
    const startByLabel = new Map(labels.map((label) => [label, calendar.startOf(label, ownPeriods)]));
    const times = [...startByLabel.values()].filter((start) => start !== undefined).sort((a, b) => a - b);
    if (times.length === 0) return undefined;
    return new TimeAxis(calendar, ownPeriods, startByLabel, times[0]!, times.at(-1)!, maxColumns);
  }

  private constructor(
    readonly calendar: Calendar,
    readonly ownPeriods: Periods,
    private readonly startByLabel: ReadonlyMap<string, number | undefined>,
    private readonly firstMs: number,
    readonly lastMs: number,
    maxColumns: number,
  ) {
    const { unit, step } = scaleOf(ownPeriods.unit, lastMs - firstMs, maxColumns);
    this.periods = calendar.periods(unit);
    this.length = step === 1 ? unit : `${formatCount(step)} ${unit}s`;
    for (let start = this.periods.startOf(firstMs); start <= lastMs; start = this.periods.next(start)) {
      if (this.columnByStart.size % step === 0) this.starts.push(start);
      this.columnByStart.set(start, this.starts.length - 1);
    }
  }

  /** Missing for the row of the posts without a time. */
  startOf({ period }: Row): number | undefined {
    return this.startByLabel.get(String(period));
  }

  columnAt(timeMs: number): number {
    return this.columnByStart.get(this.periods.startOf(timeMs))!;
  }

  /** For each column, the sum of one of the rows' numbers. */
  sums(rows: readonly Row[], name = 'count'): number[] {
    const sums = this.starts.map(() => 0);
    for (const row of rows) {
      const start = this.startOf(row);
      if (start !== undefined) sums[this.columnAt(start)]! += Number(row[name]);
    }
    return sums;
  }

  /** Each column's first period in words, and a tick where the axis may be labelled. */
  labels(): { name: string; tick?: string }[] {
    return this.calendar.labels(this.starts, this.periods, this.lastMs - this.firstMs);
  }
}
