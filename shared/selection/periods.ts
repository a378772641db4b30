import { DAY_MS, HOUR_MS, MINUTE_MS, TimeZone } from '../text/time-zone.ts';

/** From the finest to the coarsest. */
export const PERIOD_UNITS = ['minute', 'hour', 'day', 'week', 'month'] as const;
export type PeriodUnit = (typeof PERIOD_UNITS)[number];

/** The period of records without a time. */
export const UNKNOWN_PERIOD = 'unknown';

/** From a period's start, a step that ends inside the next one, whatever the clocks do meanwhile. */
const STEP_MS = { minute: MINUTE_MS, hour: HOUR_MS, day: 1.5 * DAY_MS, week: 8 * DAY_MS, month: 32 * DAY_MS };
/** The epoch's day was a Thursday. */
const EPOCH_DAYS_AFTER_MONDAY = 3;

function floorTo(time: number, step: number): number {
  return Math.floor(time / step) * step;
}

function offsetText(offsetMs: number): string {
  return (offsetMs < 0 ? '-' : '+') + new Date(Math.abs(offsetMs)).toISOString().slice(11, 16);
}

/** The periods of one unit in one time zone. A period is known by its first instant. */
export class Periods {
  private readonly zone: TimeZone;
  private readonly startsByWallDay = new Map<number, number>();

  constructor(
    readonly unit: PeriodUnit,
    timezone?: string,
  ) {
    this.zone = new TimeZone(timezone);
  }

  /** The start of the period that holds this instant. */
  startOf(timeMs: number): number {
    const { unit, zone } = this;
    if (unit === 'minute') return floorTo(timeMs, MINUTE_MS);
    const offset = zone.offsetAt(timeMs);
    if (unit !== 'hour') return this.startOfDays(Math.floor((timeMs + offset) / DAY_MS));
    let start = floorTo(timeMs + offset, HOUR_MS) - offset;
    // Where clocks change by half an hour, an hour can begin at half past.
    while (start < timeMs && zone.offsetAt(start) !== offset) start += MINUTE_MS;
    return start;
  }

  previous(start: number): number {
    return this.startOf(start - 1);
  }

  next(start: number): number {
    const next = this.startOf(start + STEP_MS[this.unit]);
    // The step can pass over one of those half hours.
    return this.previous(next) > start ? this.previous(next) : next;
  }

  /** As `2015-02-23T14:00-05:00`, `2015-02-23` or `2015-02`. */
  label(start: number | undefined): string {
    if (start === undefined) return UNKNOWN_PERIOD;
    const { unit } = this;
    const offset = this.zone.offsetAt(start);
    const wall = new Date(unit === 'hour' ? floorTo(start + offset, HOUR_MS) : start + offset).toISOString();
    if (unit === 'minute' || unit === 'hour') return wall.slice(0, 16) + offsetText(offset);
    return wall.slice(0, unit === 'month' ? 7 : 10);
  }

  private startOfDays(wallDay: number): number {
    let start = this.startsByWallDay.get(wallDay);
    if (start === undefined) {
      let daysIn = 0;
      if (this.unit === 'week') daysIn = (((wallDay + EPOCH_DAYS_AFTER_MONDAY) % 7) + 7) % 7;
      if (this.unit === 'month') daysIn = new Date(wallDay * DAY_MS).getUTCDate() - 1;
      start = this.zone.instantOf((wallDay - daysIn) * DAY_MS);
      this.startsByWallDay.set(wallDay, start);
    }
    return start;
  }
}
