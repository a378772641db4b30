import { type Field, listField, writtenField } from '../../engine/field.ts';
import { NUMBER } from '../../engine/value-types.ts';
import { mayStandBare, veiled } from '../../engine/veiling.ts';
import type { InputRecord } from '../../records.ts';
import { numberIn } from '../../selection/conditions.ts';
import { type FieldOptions, valuesReader } from '../../selection/fields.ts';
import { EMPTY_VALUE } from '../../text/plain-codes.ts';
import type { JobOptions } from '../options.ts';
import { withPlainOwn, withPlainValues } from './plain.ts';

// The engine's fields for those that a user names.

/** A record is in the group of each of its different values, or else in the empty one. */
export function groupField(name: string, options: JobOptions): Field<string> {
  const read = valuesReader(name, options);
  const groups = listField<InputRecord>(`group ${name}`, (record, context) => {
    const values = read(record, context);
    if (values.length === 0) return [''];
    return values.length > 1 ? [...new Set(values)] : values;
  });
  return options.pseudonymise && mayStandBare(name)
    ? veiled(groups)
    : withPlainOwn(groups, new Map([[name, Buffer.alloc(0)]]), EMPTY_VALUE);
}

/** The one whole number among these values. Anything else but no value is warned of. */
export function wholeNumberAmong(
  values: readonly string[],
  name: string,
  warn: (message: string) => void,
): number | undefined {
  const number = values.length === 1 ? numberIn(values[0]!) : undefined;
  if (Number.isSafeInteger(number)) return number;
  if (values.length > 0) warn(`--count passed over records whose "${name}" is not one whole number`);
  return undefined;
}

export function wholeNumberField(name: string, options: FieldOptions): Field<number> {
  const read = valuesReader(name, options);
  const numbers = writtenField<number, InputRecord>(`number ${name}`, NUMBER, (record, out, context) => {
    const number = wholeNumberAmong(read(record, context), name, context.warn);
    if (number === undefined) return;
    context.weigh?.(number);
    out.number(number);
  });
  return withPlainValues(numbers);
}

/** All of a record's values as one text, for a column that is only shown. */
export function shownField(name: string, options: FieldOptions): Field<string> {
  const read = valuesReader(name, options);
  return listField<InputRecord>(`shown ${name}`, (record, context) => [read(record, context).join(', ')]);
}

/** The columns of `--keep-fields`. One whose name is taken, in any case, gets a dot before it. */
export function keptColumns(
  names: readonly string[] = [],
  others: readonly string[],
): [column: string, name: string][] {
  const taken = new Set([...others, ...Object.getOwnPropertyNames(Object.prototype)].map((name) => name.toLowerCase()));
  return [...new Set(names)].map((name) => {
    let column = name;
    while (taken.has(column.toLowerCase())) column = `.${column}`;
    taken.add(column.toLowerCase());
    return [column, name];
  });
}
