import { formatCount } from '../../text/quantities.ts';

/** What the report and the live page both draw. Node works these out; the browser only lays them out. */

export interface Tile {
  label: string;
  value: string;
  detail?: string;
  isWarning?: boolean;
}

export interface Bar {
  label: string;
  count: number;
  /** How `count` is written, where it is no whole number. */
  figure?: string;
  /** Fainter text after the label. */
  detail?: string;
  isWarning?: boolean;
  /** In the explorer, the addresses of the view with only this row's posts, and of that without them. */
  links?: { only: string; without?: string };
}

export interface Trend {
  /** Ascending. */
  timesMs: number[];
  /** A line is not drawn across a longer gap than this. */
  stepMs: number;
  /** A count for each time, or null where there is none to draw. */
  series: { label: string; counts: (number | null)[] }[];
  /** How each time is written, where the browser cannot work that out. */
  periods?: { name: string; tick?: string }[];
  /** What a null stands for. Default: that it fell below the rows that were kept. */
  gap?: string;
  /** For each time, the most that a count can be which fell below the rows that were kept. */
  ceilings?: number[];
  /** The counts are parts of 1. */
  isShare?: boolean;
}

/** As many as there are colours that tell apart. */
export const MAX_SERIES = 6;

export interface Moment {
  timeMs: number;
  bars: readonly Bar[];
}

/** Follows `labels` through rankings that were all cut at the same length, oldest first. */
export function trendOf(
  labels: readonly string[],
  moments: readonly Moment[],
  stepMs: number,
  cutAtRows = Math.max(...moments.map(({ bars }) => bars.length)),
): Trend {
  // A shorter ranking was not cut, so what it lacks did not occur.
  const countIn = ({ bars }: Moment, label: string) =>
    bars.find((bar) => bar.label === label)?.count ?? (bars.length < cutAtRows ? 0 : null);
  return {
    timesMs: moments.map(({ timeMs }) => timeMs),
    stepMs,
    series: labels
      .slice(0, MAX_SERIES)
      .map((label) => ({ label, counts: moments.map((moment) => countIn(moment, label)) })),
  };
}

/** Never rounds a part to nothing or to the whole. */
export function formatShare(share: number): string {
  if (share > 0 && share < 0.001) return '<0.1%';
  if (share < 1 && share > 0.99) return '>99%';
  return `${Number((share * 100).toFixed(share < 0.1 ? 1 : 0))}%`;
}

/** For shares that are compared with each other, and so need three digits however small they are. */
export function formatPercent(share: number): string {
  return share < 1 && share > 0.999 ? '>99.9%' : `${Number((share * 100).toPrecision(3))}%`;
}

export function formatDecimal(number: number, decimals: number): string {
  return number.toFixed(decimals).replace(/\d+/, (whole) => formatCount(Number(whole)));
}

export function figureOf({ count, figure }: Pick<Bar, 'count' | 'figure'>): string {
  return figure ?? formatCount(count);
}

export function formatDay(timeMs: number): string {
  return new Date(timeMs).toISOString().slice(0, -14);
}
