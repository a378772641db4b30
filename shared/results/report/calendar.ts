import { Periods, type PeriodUnit, UNKNOWN_PERIOD } from '../../selection/periods.ts';
import { DAY_MS, TimeZone } from '../../text/time-zone.ts';

/** Writes times and periods as people read them, in a run's time zone. */
export class Calendar {
  private readonly zone: TimeZone;

  constructor(readonly timezone = 'UTC') {
    this.zone = new TimeZone(timezone);
  }

  periods(unit: PeriodUnit): Periods {
    return new Periods(unit, this.timezone);
  }

  /** The first instant of a row's `period`. Missing for the period of records without a time. */
  startOf(period: string, periods: Periods): number | undefined {
    if (period === UNKNOWN_PERIOD) return undefined;
    const written = Date.parse(period);
    // Only minutes and hours are written with their offset. Noon is inside a day whatever the clocks do.
    return periods.startOf(period.includes('T') ? written : this.zone.instantOf(written + DAY_MS / 2));
  }

  /** As `Sun 22 Feb 2015, 14:00`, `Sun 22 Feb 2015`, `16–22 Feb 2015` or `Feb 2015`. */
  name(start: number | undefined, unit: PeriodUnit): string {
    if (start === undefined) return 'Without a time';
    const { weekday, day, month, year, clock } = this.partsOf(start);
    if (unit === 'month') return `${month} ${year}`;
    if (unit === 'week') return this.range(start, start + 6.5 * DAY_MS).days;
    return `${weekday} ${day} ${month} ${year}${unit === 'day' ? '' : `, ${clock}`}`;
  }

  /** Names ascending periods. One gets a tick only if the year, month, day or time that the tick says begins with it. */
  labels(starts: readonly number[], periods: Periods, spanMs: number): { name: string; tick?: string }[] {
    const tickAt = (start: number) => this.tick(start, periods.unit, spanMs);
    return starts.map((start, index) => {
      const isNew = tickAt(start) !== tickAt(starts[index - 1] ?? periods.previous(start));
      return { name: this.name(start, periods.unit), ...(isNew && { tick: tickAt(start) }) };
    });
  }

  /** The periods at whose start the ticks of an axis change. */
  tickUnit(unit: PeriodUnit, spanMs: number): PeriodUnit {
    if (spanMs > 120 * DAY_MS || unit === 'month') return 'month';
    return spanMs > 2 * DAY_MS ? 'day' : 'hour';
  }

  /** The least that tells periods apart on an axis of this length. Neighbours may get the same text. */
  private tick(start: number, unit: PeriodUnit, spanMs: number): string {
    const { day, month, year, clock } = this.partsOf(start);
    if (spanMs > 4 * 365 * DAY_MS) return year;
    const marked = this.tickUnit(unit, spanMs);
    if (marked === 'month') return `${month} ${year}`;
    return marked === 'day' || clock === '00:00' ? `${day} ${month}` : clock;
  }

  /** The days of two instants, as `16–24 Feb 2015`, and the time zone, with the times if the day is the same. */
  range(firstMs: number, lastMs: number): { days: string; zone: string } {
    const [first, last] = [this.partsOf(firstMs), this.partsOf(lastMs)];
    const end = `${last.day} ${last.month} ${last.year}`;
    const zone = this.timezone;
    if (first.year !== last.year) return { days: `${first.day} ${first.month} ${first.year} – ${end}`, zone };
    if (first.month !== last.month) return { days: `${first.day} ${first.month} – ${end}`, zone };
    if (first.day !== last.day) return { days: `${first.day}–${end}`, zone };
    return { days: end, zone: `${[...new Set([first.clock, last.clock])].join(' to ')} ${zone}` };
  }

  /** `Intl` would do this too, but takes longer to load than a small run does. */
  private partsOf(timeMs: number) {
    const wall = new Date(timeMs + this.zone.offsetAt(timeMs));
    const [weekday = '', day, month = '', year = '', time = ''] = wall.toUTCString().split(/,? /);
    return { weekday, day: Number(day), month, year, clock: time.slice(0, 5) };
  }
}
