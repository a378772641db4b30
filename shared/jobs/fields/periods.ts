import { type Field, field, writtenField } from '../../engine/field.ts';
import { NUMBER, type ValueType } from '../../engine/value-types.ts';
import type { InputRecord } from '../../records.ts';
import { timeOf } from '../../selection/dates.ts';
import type { Periods } from '../../selection/periods.ts';
import { plainValue, withPlain } from './plain.ts';

/** The start of the period of records without a time. It sorts after every other. */
export const NO_PERIOD = Infinity;

export function periodLabel(periods: Periods, start: number): string {
  return periods.label(start === NO_PERIOD ? undefined : start);
}

/** Neighbouring records and rows mostly share a period. */
function keepingLatest<Result>(compute: (start: number) => Result): (start: number) => Result {
  let latest: number | undefined;
  let result: Result;
  return (start) => {
    if (start !== latest) result = compute(start);
    latest = start;
    return result;
  };
}

/** The start of the period that holds a record. */
export function periodIn(periods: Periods): Field<number> {
  const type: ValueType<number> = {
    encode: keepingLatest(NUMBER.encode),
    decode: NUMBER.decode,
    show: keepingLatest((start) => periodLabel(periods, start)),
  };
  const startOf = (timeMs: number | undefined) => (timeMs === undefined ? NO_PERIOD : periods.startOf(timeMs));
  return withPlain(
    writtenField<number, InputRecord>(periods.unit, type, (record, out) => out.number(startOf(timeOf(record)))),
    plainValue((posts, post, out) => out.number(startOf(posts.timeMs(post)))),
  );
}

export function instantText(timeMs: number | undefined): string {
  return timeMs === undefined || timeMs === NO_PERIOD ? '' : new Date(timeMs).toISOString();
}

export const time = field<number, InputRecord>(
  'time',
  { ...NUMBER, show: instantText },
  (record) => timeOf(record) ?? NO_PERIOD,
);
