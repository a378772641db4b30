import type { Field } from '../engine/field.ts';
import type { MergedKey, Row, Step } from '../engine/question.ts';
import { UsageError } from '../errors.ts';
import { PERIOD_UNITS, Periods } from '../selection/periods.ts';
import type { SelectionStats } from '../selection/stats.ts';
import { formatCount } from '../text/quantities.ts';
import { NO_PERIOD, periodIn, periodLabel } from './fields/periods.ts';
import type { JobOptions } from './options.ts';

// What the timeline and the tracked terms share: a row for each period, in time order, which `--top` never cuts.

/** Without `--by`, the unit is the finest that fills no more periods than this. */
const MAX_PERIODS = 200;
const MAX_FILLED_ROWS = 2_000_000;

function isFewEnough(starts: readonly number[], periods: Periods): boolean {
  const filled = new Set<number>();
  return starts.every((start) => start === NO_PERIOD || filled.add(periods.startOf(start)).size <= MAX_PERIODS);
}

/** Every period from the first post's to the last one's, for each of so many lines. */
function everyStart(periods: Periods, { firstPostMs, lastPostMs }: SelectionStats, lines: number): number[] {
  const starts: number[] = [];
  if (firstPostMs === undefined) return starts;
  for (let start = periods.startOf(firstPostMs); start <= lastPostMs!; start = periods.next(start)) {
    if (starts.push(start) * lines > MAX_FILLED_ROWS)
      throw new UsageError(
        `--fill-gaps would write more than ${formatCount(MAX_FILLED_ROWS)} rows; choose a longer period with --by, or a range with --from and --to`,
      );
  }
  return starts;
}

/**
 * The field of the periods, which must be in the group, and the step that makes their rows. `figuresOf` is given the
 * keys of one group and period, which differ in `across`, or none for a gap.
 */
export function overTime(
  { by, timezone, fillGaps }: JobOptions,
  across: readonly Field[],
  figuresOf: (keys: readonly MergedKey[]) => Row & { count: number },
): { period: Field<number>; step: Step<SelectionStats> } {
  const counted = new Periods(by ?? 'minute', timezone);
  const period = periodIn(counted);
  const rows: Step<SelectionStats>['rows'] = (keys, emit, selection) => {
    const starts = keys.map((key) => key.value(period));
    const choices = by ? [counted] : PERIOD_UNITS.map((unit) => new Periods(unit, timezone));
    const periods = choices.find((choice) => choice === choices.at(-1) || isFewEnough(starts, choice))!;
    selection.timelineUnit = periods.unit;

    const startOf = (index: number) => (starts[index] === NO_PERIOD ? NO_PERIOD : periods.startOf(starts[index]!));
    const emitRow = (like: MergedKey, start: number, ofPeriod: readonly MergedKey[]) => {
      const { count, ...figures } = figuresOf(ofPeriod);
      emit(like, count, () => (by ? figures : { ...figures, period: periodLabel(periods, start) }), [period, start]);
    };
    // Rows of one period add up by themselves where a count is all that they hold. That spares a million groups their maps.
    if (across.length === 0 && !fillGaps) {
      for (let first = 0, end = 1; first < keys.length; first = end++) {
        const [like, start] = [keys[first]!, startOf(first)];
        // The minutes of one period come in turn, and a row costs far more than a look at its neighbour.
        const line = keys.length > 1 && like.without([period]);
        while (end < keys.length && startOf(end) === start && keys[end]!.without([period]) === line) end++;
        emitRow(like, start, keys.slice(first, end));
      }
      return;
    }

    const lines = new Map<string, { like: MergedKey; byStart: Map<number, MergedKey[]> }>();
    for (const [index, key] of keys.entries()) {
      const name = key.without([period, ...across]);
      const line = lines.get(name) ?? { like: key, byStart: new Map() };
      const start = startOf(index);
      if (!line.byStart.get(start)?.push(key)) line.byStart.set(start, [key]);
      lines.set(name, line);
    }
    const filled = fillGaps ? everyStart(periods, selection, lines.size) : [];
    for (const { like, byStart } of lines.values()) {
      for (const start of new Set([...byStart.keys(), ...filled])) emitRow(like, start, byStart.get(start) ?? []);
    }
  };
  // To choose the unit, or to fill gaps, one combiner has to see all periods.
  return { period, step: { across, acrossGroups: !by || fillGaps, rows } };
}
