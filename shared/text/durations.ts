import * as v from 'valibot';

const UNIT_MS = { d: 86_400_000, h: 3_600_000, m: 60_000, s: 1000, ms: 1 };
const DURATION = 'must be a duration such as 500ms, 30s, 5m or 1h';

/** Returns NaN if the text is not a duration. */
export function durationMs(text: string): number {
  const [, amount, unit] = /^(\d{1,6}(?:\.\d+)?)(ms|s|m|h|d)$/.exec(text === '0' ? '0s' : text) ?? [];
  return Math.round(Number(amount) * UNIT_MS[unit as keyof typeof UNIT_MS]);
}

export function formatDuration(ms: number): string {
  const [unit, unitMs] = Object.entries(UNIT_MS).find(([, size]) => ms >= size && ms % size === 0) ?? ['s', 1000];
  return `${ms / unitMs}${unit}`;
}

export const duration = v.pipe(
  v.string(DURATION),
  v.check((text) => durationMs(text) >= 0, DURATION),
);
