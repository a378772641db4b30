// Parquet has no type for the durations in which pandas and Polars keep a time of day. They are bare integers, and
// their unit is only in Arrow's own schema, which the footer holds as a FlatBuffer.
import type { FileMetaData, SchemaElement } from 'hyparquet';
import { DAY_MS } from '../../text/time-zone.ts';
import { nameScore } from '../columns/judging/name-scores.ts';
import { readName } from '../columns/judging/names.ts';

/** The places of some members in Arrow's tables `Message`, `Schema`, `Field` and `Duration`. */
const [HEADER, FIELDS, NAME, TYPE_TAG, TYPE, UNIT] = [2, 1, 0, 2, 3, 0];
const DURATION_TAG = 18;
/** Past the mark and the length that start a message. */
const ROOT = 8;
const UNITS_PER_SECOND = [1, 1e3, 1e6, 1e9];

export interface ClockElement extends SchemaElement {
  readClock?(bytes: Buffer, start: number): string;
}

/** The units in a second, by the name of each column of durations. */
function arrowDurations(schema: Buffer): Map<string, number> {
  const follow = (at: number) => at + schema.readUInt32LE(at);
  /** 0 for a member that has its default value. */
  const memberOf = (table: number, place: number) => {
    const places = table - schema.readInt32LE(table);
    const offset = 4 + 2 * place < schema.readUInt16LE(places) ? schema.readUInt16LE(places + 4 + 2 * place) : 0;
    return offset && table + offset;
  };
  const durations = new Map<string, number>();
  const fields = follow(memberOf(follow(memberOf(follow(ROOT), HEADER)), FIELDS));
  for (let index = 1; index <= schema.readUInt32LE(fields); index++) {
    const field = follow(fields + 4 * index);
    if (schema[memberOf(field, TYPE_TAG)] !== DURATION_TAG) continue;
    const [name, unit] = [follow(memberOf(field, NAME)) + 4, memberOf(follow(memberOf(field, TYPE)), UNIT)];
    const unitsPerSecond = UNITS_PER_SECOND[unit ? schema[unit]! : 1]!;
    durations.set(schema.toString('utf8', name, name + schema.readUInt32LE(name - 4)), unitsPerSecond);
  }
  return durations;
}

function durationsIn({ key_value_metadata }: FileMetaData): Map<string, number> | undefined {
  const schema = key_value_metadata?.find(({ key }) => key === 'ARROW:schema')?.value;
  try {
    return schema ? arrowDurations(Buffer.from(schema, 'base64')) : undefined;
  } catch (error) {
    // The columns can be read without it.
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** As pandas writes it to a CSV file. */
function durationText(ms: number): string {
  return `${Math.floor(ms / DAY_MS)} days ${new Date(ms % DAY_MS).toISOString().slice(11, -1)}`;
}

/** An interval is three numbers: months, days and milliseconds. */
function intervalText(bytes: Buffer, start: number): string {
  const days = 30 * bytes.readUInt32LE(start) + bytes.readUInt32LE(start + 4);
  return durationText(days * DAY_MS + bytes.readUInt32LE(start + 8));
}

/** Lets the durations that are plainly named as a time be read as one. `watch_time` stays a number. */
export function markTimesOfDay(metadata: FileMetaData): void {
  const durations = durationsIn(metadata);
  for (const element of metadata.schema as ClockElement[]) {
    const unitsPerSecond = element.type === 'INT64' && durations?.get(element.name);
    if (!unitsPerSecond && element.converted_type !== 'INTERVAL') continue;
    const name = readName(element.name);
    if (name.unknownWords > 0 || nameScore(name, 'timeOfDay') === 0) continue;
    element.readClock = unitsPerSecond
      ? (bytes, start) => durationText((Number(bytes.readBigInt64LE(start)) * 1000) / unitsPerSecond)
      : intervalText;
  }
}
