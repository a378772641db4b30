// A folder of tables: `<job>/day=YYYY-MM-DD/tallybird.parquet`. A day is one file, so it is replaced in one step.
import pMap from 'p-map';
import type { DateOptions } from '../../selection/dates.ts';
import { asFolder, joinLocation } from '../../storage/location.ts';
import { writeBytes } from '../../storage/objects.ts';
import type { Storage } from '../../storage/storage.ts';
import { dayAfter } from '../../text/days.ts';
import { plural } from '../../text/quantities.ts';
import { PARTITION_COLUMN, type Table } from './schema.ts';

const FILE = 'tallybird.parquet';
const DAY_FILE = new RegExp(`^${PARTITION_COLUMN}=(\\d{4}-\\d\\d-\\d\\d)/${FILE}$`);
const FILES_AT_ONCE = 8;

/** For each day that has rows, a way to get its file. */
export type DayFiles = Map<string, () => Promise<Uint8Array>>;

const listed = (days: ReadonlySet<string>) => `${plural(days.size, 'day')}, the first being ${[...days].sort()[0]}`;

/** The location of each day that a table has in this folder. */
export async function storedDays(storage: Storage, folder: string, { job }: Table): Promise<Map<string, string>> {
  const own = asFolder(joinLocation(folder, job.name));
  const days = new Map<string, string>();
  for await (const { location } of storage.list(own)) {
    const day = DAY_FILE.exec(location.slice(own.length))?.[1];
    if (day) days.set(day, location);
  }
  return days;
}

/**
 * Replaces the days that a run covers: those from `from` to `to` where it gives both, and those on which any of its
 * tables has a row. A covered day without rows loses its file. Returns warnings.
 */
export async function replaceDays(
  storage: Storage,
  folder: string,
  { from, to }: DateOptions,
  tables: readonly Table[],
  filesOf: (table: Table) => Promise<DayFiles>,
): Promise<string[]> {
  const [withRows, replaced] = [new Set<string>(), new Set<string>()];
  const untouched: { table: Table; day: string; location: string }[] = [];
  for (const table of tables) {
    const earlier = await storedDays(storage, folder, table);
    const files = await filesOf(table);
    const write = async ([day, bytesOf]: [string, () => Promise<Uint8Array>]) => {
      await writeBytes(
        storage,
        joinLocation(folder, table.job.name, `${PARTITION_COLUMN}=${day}`, FILE),
        await bytesOf(),
      );
      withRows.add(day);
      if (earlier.delete(day)) replaced.add(day);
    };
    await pMap(files, write, { concurrency: FILES_AT_ONCE });
    for (const [day, location] of earlier) untouched.push({ table, day, location });
  }
  const isCovered = (day: string) => withRows.has(day) || Boolean(from && to && from <= day && day <= to);
  // A job that compares a day with the one before knows nothing of a run's first day.
  const stale = untouched.filter(
    ({ table, day }) => isCovered(day) && (!table.job.comparedPeriods || isCovered(dayAfter(day, -1))),
  );
  await pMap(stale, ({ location }) => storage.remove(location), { concurrency: FILES_AT_ONCE });
  const emptied = new Set(stale.map(({ day }) => day).filter((day) => !withRows.has(day)));
  if (emptied.size > 0) return [`--tables: removed ${listed(emptied)}, for which this run has no rows`];
  if (replaced.size === 0 || from || to) return [];
  return [
    `--tables: replaced ${listed(replaced)}; where the input holds only a part of a day, keep that day out with --from and --to`,
  ];
}
