import { setImmediate } from 'node:timers/promises';
import type { ValidRequest } from '../../request.ts';
import { DayFile } from '../../results/tables/day-file.ts';
import { type DayFiles, replaceDays } from '../../results/tables/folder.ts';
import { type Table, tablesOf } from '../../results/tables/schema.ts';
import { UNKNOWN_PERIOD } from '../../selection/periods.ts';
import type { Storage } from '../../storage/storage.ts';
import { type MarkedRun, wholeSlice } from '../partials/slices.ts';
import { topOf } from '../partials/sorted-runs.ts';
import { rankedRows } from './ranked-rows.ts';
import type { Section } from './sections.ts';

/** Rows come by language and group first, so every day's file stays open until the last row. */
const MAX_WAITING_ROWS = 200_000;

/** Writes a run's rankings into its folder of tables, and returns warnings. */
export async function writeTables(
  storage: Storage,
  folder: string,
  request: ValidRequest,
  sections: readonly (Section & { runs: MarkedRun[] })[],
  signal?: AbortSignal,
): Promise<string[]> {
  const rankings = sections.filter(({ kind }) => kind === 'ranking');
  let hasUndatedRows = false;
  const filesOf = async ({ job, dayColumn, columns }: Table): Promise<DayFiles> => {
    const { runs } = rankings.find((ranking) => ranking.job === job)!;
    const files = new Map<string, DayFile>();
    let waitingRows = 0;
    const rules = { top: topOf(job, 'ranking', request), row: job.row };
    for await (const { rows } of rankedRows(storage, wholeSlice(runs), rules)) {
      for (const row of rows) {
        const day = String(row[dayColumn]);
        if (day === UNKNOWN_PERIOD) hasUndatedRows = true;
        else (files.get(day) ?? files.set(day, new DayFile(columns)).get(day)!).rows.push(row);
      }
      waitingRows += rows.length;
      if (waitingRows >= MAX_WAITING_ROWS) {
        for (const file of files.values()) await file.encodeRows();
        waitingRows = 0;
      }
      await setImmediate(undefined, { signal });
    }
    return new Map([...files].map(([day, file]) => [day, () => file.finish()]));
  };
  const warnings = await replaceDays(storage, folder, request, tablesOf(rankings.map(({ job }) => job)), filesOf);
  return hasUndatedRows ? [...warnings, '--tables: records without a time have no day, and are in no table'] : warnings;
}
