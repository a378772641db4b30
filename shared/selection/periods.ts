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

/** As `14:05`. A million periods cannot each afford a `Date`. */
function clockText(ms: number): string {
  const [hours, minutes] = [Math.floor(ms / HOUR_MS), Math.floor(ms / MINUTE_MS) % 60];
  return `${hours < 10 ? '0' : ''}${hours}:${minutes < 10 ? '0' : ''}${minutes}`;
}

/** The periods of one unit in one time zone. A period is known by its first instant. */
export class Periods {
  private readonly zone: TimeZone;
  private readonly startsByWallDay = new Map<number, number>();
  private labelledDay = { ms: Number.NaN, text: '' };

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
    const wall = unit === 'hour' ? floorTo(start + offset, HOUR_MS) : start + offset;
    const dayMs = floorTo(wall, DAY_MS);
    if (dayMs !== this.labelledDay.ms)
      this.labelledDay = { ms: dayMs, text: new Date(dayMs).toISOString().slice(0, 10) };
    const day = this.labelledDay.text;
    if (unit !== 'minute' && unit !== 'hour') return unit === 'month' ? day.slice(0, 7) : day;
    return `${day}T${clockText(wall - dayMs)}${offset < 0 ? '-' : '+'}${clockText(Math.abs(offset))}`;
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
