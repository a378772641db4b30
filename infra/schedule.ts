const HOURS_PER_UNIT: Record<string, number> = { minute: 1 / 60, hour: 1, day: 24 };

/** The longest gap between two firings, or nothing where the expression does not make that plain. */
export function longestGapHours(expression: string): number | undefined {
  const [, count, unit = ''] = /^rate\((\d+) (minute|hour|day)/.exec(expression) ?? [];
  if (count) return Number(count) * (HOURS_PER_UNIT[unit] ?? 0);
  const [, hours, ...dates] = expression.slice('cron('.length, -1).split(' ');
  if (!dates.every((part) => part === '*' || part === '?')) return undefined;
  return hours === '*' ? 1 : 24;
}
