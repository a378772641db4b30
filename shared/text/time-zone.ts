export const MINUTE_MS = 60_000;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;

const UTC = 'UTC';
const OFFSET = /GMT(?:([+-])(\d\d):(\d\d))?/;

function offsetFormat(timeZone: string): Intl.DateTimeFormat {
  return new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
}

export function isTimeZone(name: string): boolean {
  try {
    // Only newer versions of Node take an offset such as +05:00, and a request must mean the same on all.
    return name === UTC || (/^[a-z]/i.test(name) && Boolean(offsetFormat(name)));
  } catch {
    return false;
  }
}

/** The clocks of one IANA time zone. A "wall time" is what they show, counted in milliseconds as though it were UTC. */
export class TimeZone {
  /** Missing for UTC, since `Intl` takes longer to load than a small run does. */
  private readonly format: Intl.DateTimeFormat | undefined;
  private readonly offsets = new Map<number, number>();

  constructor(name = UTC) {
    this.format = name === UTC ? undefined : offsetFormat(name);
  }

  /** How far the clocks are ahead of UTC at this instant, in milliseconds that make whole minutes. */
  offsetAt(timeMs: number): number {
    if (!this.format) return 0;
    // Asking Intl is slow, so it is asked about single minutes only on a day when the clocks change.
    const day = Math.floor(timeMs / DAY_MS) * DAY_MS;
    const offset = this.lookUp(day);
    return offset === this.lookUp(day + DAY_MS) ? offset : this.lookUp(Math.floor(timeMs / MINUTE_MS) * MINUTE_MS);
  }

  /** The first instant at which the clocks show this wall time. For one that they skip, an instant after the skip. */
  instantOf(wallMs: number): number {
    const [before, after] = [wallMs - this.offsetAt(wallMs - DAY_MS), wallMs - this.offsetAt(wallMs + DAY_MS)];
    const isShown = (instant: number) => instant + this.offsetAt(instant) === wallMs;
    return isShown(before) || !isShown(after) ? before : after;
  }

  private lookUp(timeMs: number): number {
    let offset = this.offsets.get(timeMs);
    if (offset === undefined) {
      const [, sign, hours = 0, minutes = 0] = OFFSET.exec(this.format!.format(timeMs)) ?? [];
      offset = (sign === '-' ? -1 : 1) * (Number(hours) * HOUR_MS + Number(minutes) * MINUTE_MS);
      this.offsets.set(timeMs, offset);
    }
    return offset;
  }
}
