import type { FieldContext } from '../../engine/field.ts';
import type { InputRecord } from '../../records.ts';
import { numberIn } from '../../selection/conditions.ts';
import { type FieldOptions, isFieldName, type ValuesReader, valuesReader } from '../../selection/fields.ts';

const NUMBERS = ['likes', 'shares', 'replies', 'views'] as const;
const TEXTS = ['channel', 'app'] as const;

export interface AnyField {
  /** The values of any field, by the name that `--where` takes. There are none if the record does not have it. */
  field(name: string): readonly string[];
}

/** What a post has in a user's job, beside all that a `Post` has. */
export type PostFields = Readonly<
  Record<(typeof NUMBERS)[number], number | undefined> & Record<(typeof TEXTS)[number], string>
>;

/** A record as a user's job is given it. */
export type WithFields<R extends InputRecord> = R & AnyField & (R extends { kind: 'post' } ? PostFields : unknown);

/** Gives what adds the fields to a record. A copy would decode everything, and most is never asked for. */
export function fieldAdder(options: FieldOptions): (record: InputRecord, context: FieldContext) => InputRecord {
  const readers = new Map<string, ValuesReader>();
  let context: FieldContext;
  const valuesOf = (record: InputRecord, name: string) => {
    if (!readers.has(name)) {
      if (typeof name !== 'string' || !isFieldName(name)) throw new Error('field() needs the name of a field');
      readers.set(name, valuesReader(name, options));
      context.namesAsked?.add(name);
    }
    return readers.get(name)!(record, context);
  };
  const added = new Map<string | symbol, (record: InputRecord) => unknown>();
  for (const name of TEXTS) added.set(name, (record) => valuesOf(record, name)[0] ?? '');
  for (const name of NUMBERS) added.set(name, (record) => numberIn(valuesOf(record, name)[0] ?? ''));
  const handler: ProxyHandler<InputRecord> = {
    get(record, name) {
      if (name === 'field') return (fieldName: string) => [...valuesOf(record, fieldName)];
      const read = record.kind === 'post' ? added.get(name) : undefined;
      return read ? read(record) : Reflect.get(record, name);
    },
  };
  return (record, given) => {
    context = given;
    return new Proxy(record, handler);
  };
}
