import { isDeepStrictEqual } from 'node:util';
import type { InputRecord } from '../records.ts';
import { MAX_NOTED_NAMES } from './field-presence.ts';
import { COMMON_FIELD_NAMES, isFieldName, valuesReader } from './fields.ts';

/** Reading every field of a record is slow, so only so many records of a file are looked at. */
export const SAMPLED_RECORDS = 1000;
const SHOWN_VALUES = 3;
const MAX_VALUE_CHARACTERS = 200;

/** A name that `--where`, `--group`, `--rank` and `--count` take. */
export interface UsableField {
  name: string;
  /** False for a column or path of the source. */
  isCommon: boolean;
  /** The share of the sampled records that have a value in it. */
  share: number;
  /** How many different values they have. */
  distinct: number;
  /** The commonest first. */
  values: string[];
}

/** The common fields, and then the source's own, with a dot where the bare name means something else. */
export function namesToTry(ownNames: ReadonlySet<string>): string[] {
  const own = [...ownNames]
    .map((name) => (COMMON_FIELD_NAMES.includes(name) || /^[.:]/.test(name) ? `.${name}` : name))
    .filter(isFieldName)
    .sort((a, b) => depthOf(a) - depthOf(b));
  return [...COMMON_FIELD_NAMES, ...own.slice(0, MAX_NOTED_NAMES)];
}

function depthOf(name: string): number {
  return name.slice(1).split('.').length;
}

/** Counts the values that the first records of a file have in some fields. */
export class FieldSample {
  private records = 0;
  private readonly fields;

  constructor(names: readonly string[]) {
    this.fields = names.map((name) => ({
      name,
      read: valuesReader(name, {}),
      filled: 0,
      counts: new Map<string, number>(),
    }));
  }

  add(record: InputRecord): void {
    this.records++;
    for (const field of this.fields) {
      const values = field.read(record, { input: '' });
      if (values.length > 0) field.filled++;
      for (const value of values) {
        const start = value.slice(0, MAX_VALUE_CHARACTERS);
        field.counts.set(start, (field.counts.get(start) ?? 0) + 1);
      }
    }
  }

  /** Those that some record has a value in. A name with a dot is listed only where the dot makes a difference. */
  usable(): UsableField[] {
    const countsOf = (wanted: string) => this.fields.find(({ name }) => name === wanted)?.counts;
    return this.fields
      .filter(({ filled }) => filled > 0)
      .filter(({ name, counts }) => !name.startsWith('.') || !isDeepStrictEqual(counts, countsOf(name.slice(1))))
      .map(({ name, filled, counts }) => ({
        name,
        isCommon: COMMON_FIELD_NAMES.includes(name),
        share: filled / this.records,
        distinct: counts.size,
        values: [...counts]
          .sort(([, a], [, b]) => b - a)
          .slice(0, SHOWN_VALUES)
          .map(([value]) => value),
      }));
  }
}
