import type { Columns, Field } from './field.ts';
import type { Parts, Station } from './stations.ts';

export type Row = Record<string, string | number | string[]>;

export type { Columns };

/**
 * What to count, as data. A record has a key for each combination of its values in `group` and `key`, and so has none
 * if one of those fields has no value. Groups ascend. Within one, rows go by descending count and then by key.
 */
export interface Question<Context = unknown> {
  readonly group: Columns;
  readonly key: Columns;
  /** A record adds this number to its keys, where it would add one. Without a value it adds nothing. */
  readonly sum?: Field<number>;
  /** A key's count is the number of different values that its records have in this field. */
  readonly distinct?: Field;
  /** A key also has these values, from the record in which they are greatest. The first decides, then the second. */
  readonly greatest?: Columns;
  /** Keeps only so many keys of each group, the smallest. They are not counted, so their rows go by key. */
  readonly smallest?: number;
  /** A record adds to a key only once, however often it holds it. */
  readonly oncePerRecord?: boolean;
  readonly step?: Step<Context> | Relay<Context>;
  /** The values that a row has beside those above, or in place of them. */
  readonly more?: (row: Row) => Row;
}

/**
 * A second step that joins: the question's keys are messages, as `stations.ts` makes them. Stations receive those and
 * send others, and the last ones make the records of a further question.
 */
export interface Relay<Context> {
  /** The stations of each pass. */
  readonly passes: readonly (readonly Station<Parts, Context>[])[];
  /** Further messages from each record, which are in no group. */
  readonly besides?: readonly Pick<Question, 'key' | 'greatest'>[];
  /** Its fields read those records, and it has the same groups. */
  readonly next: Omit<Question<Context>, 'group' | 'step'>;
  /** No two addresses make records with the same key, so these are ranked without one more pass. */
  readonly recordsAreWhole?: boolean;
}

/** A second step that makes the rows to rank. A row keeps its whole group, and its key without the fields of `across`. */
export interface Step<Context> {
  /**
   * Keys that differ only in these fields arrive together, in the order of these fields. With a time first, they are
   * events in time order.
   */
  readonly across: readonly Field[];
  /** The keys of all groups arrive together. */
  readonly acrossGroups?: boolean;
  /** The column of the number by which the rows are ranked. Default: `count`. */
  readonly rankBy?: string;
  rows(keys: readonly MergedKey[], emit: Emit, context: Context): void;
}

/** One key with all that the whole input added to it. Only the values that are asked for are decoded. */
export interface MergedKey {
  readonly count: number;
  /** Of a field in the question's `group`, `key` or `greatest`. */
  value<Value>(field: Field<Value>): Value;
  /** A text that is the same for keys that differ only in these fields. */
  without(fields: readonly Field[]): string;
  /** Compares the values of `greatest`. */
  isGreaterThan(other: MergedKey): boolean;
}

/**
 * Makes a row with the group and key of `like`. Its other `values` are asked for only if it may reach the top.
 * `moved` puts it into another group, where rows with the same key become one, with the sum of their ranks.
 */
export type Emit = <Value>(
  like: MergedKey,
  rank: number,
  values?: () => Row,
  moved?: readonly [field: Field<Value>, value: Value],
) => void;

export function totalOf(keys: readonly MergedKey[]): number {
  return keys.reduce((total, { count }) => total + count, 0);
}

/** Every field that a batch must have for the question. */
export function fieldsOf({ group, key, sum, distinct, greatest = {}, step }: Question<never>): Field[] {
  const fields = [...Object.values(group), ...Object.values(key), ...Object.values(greatest), sum, distinct];
  const besides = step && 'passes' in step ? (step.besides ?? []) : [];
  return [
    ...fields.filter((field) => field !== undefined),
    ...besides.flatMap((each) => fieldsOf({ ...each, group: {} })),
  ];
}
