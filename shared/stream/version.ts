import { InputError } from '../errors.ts';

/** The format version of window files, Kinesis records, producers' checkpoints and most table items. */
export const STREAM_FORMAT_VERSION = 1;

/**
 * The version of a local state, and of a table's counters, whose totals are kept in files. Tallybird 0.1 refuses it,
 * and so cannot show or add to totals that are out of date.
 */
export const TOTALS_FORMAT_VERSION = 2;

export function checkVersion(version: unknown, where: string, newest = STREAM_FORMAT_VERSION): void {
  if (version === STREAM_FORMAT_VERSION || version === newest) return;
  throw new InputError(
    `${where}: has format version ${JSON.stringify(version)}, and this Tallybird reads up to version ${newest}`,
  );
}
