import type { AskedJob } from '../../jobs/asked.ts';
import type { Row } from '../../jobs/job.ts';
import type { PeriodUnit } from '../../selection/periods.ts';
import type { Summary } from '../summary.ts';
import type { Bar } from './figures.ts';
import { coarsest, folded, isOverTime, type LongerUnit, longerUnit } from './folding.ts';

/** The report is a page to look at: past these, the CSVs have the rest. */
export const REPORT_LIMITS = { rowsPerRanking: 25, rowsPerLane: 5000 };
/** A chart over time needs all its periods, but no more than this many to be drawn well. */
const LEAST_PERIOD_ROWS = 20_000;
const MAX_GROUPS = 300;
const LANES_AT_FULL_LENGTH = 12;

type Shape = Pick<AskedJob, 'groupColumn' | 'groupColumns' | 'shown'>;

/** The rows of one language, or under `--group` of one group. They come one after another. */
interface Lane {
  name: string;
  /** Of all its rows, also those that were not kept. */
  size: number;
  rows: Row[];
  unit?: LongerUnit;
}

/** What was kept of one stretch of a job's rows, in a form that can be stored and joined to the next. */
export interface LeadingPart {
  lanes: Lane[];
  omittedLanes: number;
}

export interface Leading {
  rows: Row[];
  /** How many groups were left out for being smaller. A group counts once for each language, kind or day. */
  omittedLanes: number;
  /** Set if the periods were too many, and were added up into these. */
  unit?: LongerUnit;
}

/** A summary that may hold only the leading rows of its jobs. */
export interface ShownSummary extends Summary {
  leading?: Record<string, Omit<Leading, 'rows'>>;
  /** Only the explorer's rows lead anywhere. */
  linksOf?(job: string, row: Row): Bar['links'];
}

export function withLeading(summary: Omit<Summary, 'results'>, all: Record<string, Leading>): ShownSummary {
  const results = Object.fromEntries(Object.entries(all).map(([job, { rows }]) => [job, rows]));
  return { ...summary, results, leading: all };
}

export function laneOf({ groupColumn }: Shape, row: Row): string {
  if (row.group !== undefined) return `${groupColumn && row[groupColumn]}\0${row.group}`;
  return groupColumn === 'language' ? String(row.language) : '';
}

/** What a row adds to the size of its group. */
export function weightOf({ shown }: Shape, row: Row): number {
  const weight = shown?.chart === 'shares' ? row.posts : row.count;
  return typeof weight === 'number' ? weight : 1;
}

/** Keeps a bounded number of a job's rows as they stream by: the first of each ranking, in the largest groups. */
export class LeadingRows {
  private lanes: Lane[] = [];
  private omittedLanes = 0;
  /** A later lane that is no larger has no chance either. */
  private largestDropped = -Infinity;
  private rowsSincePruning = 0;
  private rowsInRanking = 0;
  private readonly maxLaneRows: number;

  constructor(
    private readonly job: Shape,
    private readonly by: PeriodUnit | undefined,
    private readonly limits = REPORT_LIMITS,
  ) {
    this.maxLaneRows = Math.max(limits.rowsPerLane, isOverTime(job) ? LEAST_PERIOD_ROWS : 0);
  }

  add(rows: readonly Row[]): void {
    for (const row of rows) {
      const lane = this.laneNamed(laneOf(this.job, row));
      lane.size += weightOf(this.job, row);
      this.keep(lane, row);
    }
  }

  /** Adds the stretch that follows. */
  join({ lanes, omittedLanes }: LeadingPart): void {
    this.omittedLanes += omittedLanes;
    for (const { name, size, rows, unit } of lanes) {
      const lane = this.laneNamed(name);
      lane.size += size;
      lane.unit = coarsest([lane.unit, unit]);
      for (const row of rows) this.keep(lane, row);
    }
  }

  part(): LeadingPart {
    this.prune(false);
    return { lanes: this.lanes, omittedLanes: this.omittedLanes };
  }

  whole(): Leading {
    this.prune(true);
    const unit = coarsest(this.lanes.map(({ unit }) => unit));
    const rows = this.lanes.flatMap(({ rows }) => (unit ? folded(rows, unit) : rows));
    return { rows, omittedLanes: this.omittedLanes, unit };
  }

  private laneNamed(name: string): Lane {
    const last = this.lanes.at(-1);
    if (last?.name !== name) {
      if (last && last.size <= this.largestDropped) {
        this.rowsSincePruning -= this.lanes.pop()!.rows.length;
        this.omittedLanes++;
      }
      this.lanes.push({ name, size: 0, rows: [] });
      if (this.lanes.length > 2 * MAX_GROUPS || this.rowsSincePruning > this.maxLaneRows) this.prune(false);
    }
    return this.lanes.at(-1)!;
  }

  private keep(lane: Lane, row: Row): void {
    if (isOverTime(this.job)) {
      // Folding only now and then keeps its cost in proportion to the rows.
      if (lane.rows.push(row) % (2 * this.maxLaneRows) === 0) this.fold(lane);
    } else {
      if (lane.rows.length >= this.maxLaneRows) return;
      const last = lane.rows.at(-1);
      const isSameRanking = last && this.job.groupColumns.every((column) => last[column] === row[column]);
      this.rowsInRanking = isSameRanking ? this.rowsInRanking + 1 : 1;
      if (this.rowsInRanking > this.limits.rowsPerRanking) return;
      lane.rows.push(row);
    }
    this.rowsSincePruning++;
  }

  private fold(lane: Lane): void {
    if (lane.unit) lane.rows = folded(lane.rows, lane.unit);
    while (lane.rows.length > this.maxLaneRows) {
      const unit = longerUnit(lane.unit ?? this.by);
      if (!unit) return;
      lane.unit = unit;
      lane.rows = folded(lane.rows, unit);
    }
  }

  /** The first and the last lane of a stretch may go on in another, so only the whole can judge them. */
  private prune(isWhole: boolean): void {
    this.rowsSincePruning = 0;
    if (isOverTime(this.job)) for (const lane of this.lanes) this.fold(lane);
    if (!this.job.groupColumns.includes('group')) return;
    const judged = isWhole ? this.lanes : this.lanes.slice(1, -1);
    let rowsOfLarger = 0;
    const dropped = new Set(
      judged
        .toSorted((a, b) => b.size - a.size)
        .filter(({ rows }, place) => {
          const hasRoom = place < MAX_GROUPS && rowsOfLarger < LANES_AT_FULL_LENGTH * this.maxLaneRows;
          rowsOfLarger += rows.length;
          return !hasRoom;
        }),
    );
    this.lanes = this.lanes.filter((lane) => !dropped.has(lane));
    this.omittedLanes += dropped.size;
    for (const { size } of dropped) this.largestDropped = Math.max(size, this.largestDropped);
  }
}
