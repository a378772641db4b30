import { UsageError } from '../errors.ts';
import type { InputRecord } from '../records.ts';
import { parseCondition } from './conditions.ts';
import { COMMON_FIELD_NAMES, isReadByFormats, PLATFORM_FIELD_NAMES, valuesReader } from './fields.ts';

// A mistyped name would select nothing, or put every post into one group, and the result would look right.

/** Listing a record's names is slow, so only the first few records of a task are asked. */
const RECORDS_ASKED_FOR_NAMES = 20;
export const MAX_NOTED_NAMES = 1000;
const MAX_SUGGESTIONS = 3;

export interface NamingOptions {
  where?: readonly string[];
  group?: string;
  rank?: readonly string[];
  count?: string;
  keepFields?: readonly string[];
}

/** The field whose number `--count` adds, if it names one. */
export function weightField({ count }: NamingOptions): string | undefined {
  return count === 'uses' || count === 'accounts' || count === 'posts' ? undefined : count;
}

/** Every field that the user has named. */
export function namedFields(options: NamingOptions): string[] {
  const { where = [], group, rank = [], keepFields = [] } = options;
  const names = [
    ...where.map((text) => parseCondition(text)!.field),
    group,
    ...rank,
    weightField(options),
    ...keepFields,
  ];
  return [...new Set(names)].filter((name) => name !== undefined);
}

/** A user's own job may ask for any field. */
export function mayRead(request: NamingOptions & { ownJobs?: readonly unknown[] }, name: string): boolean {
  return request.ownJobs !== undefined || namedFields(request).includes(name);
}

export interface FieldsSeen {
  /** Those of the named fields that some record has a value in. */
  filled: string[];
  /** Some of the names that the source has. */
  names: string[];
}

/** Watches records until each named field has shown a value. */
export class FieldPresence {
  private missing;
  private readonly filled: string[] = [];
  private readonly names = new Set<string>();
  private recordsSeen = 0;

  constructor(options: NamingOptions) {
    this.missing = namedFields(options)
      .filter(isReadByFormats)
      .map((name) => ({ name, read: valuesReader(name, {}) }));
  }

  get lacksSome(): boolean {
    return this.missing.length > 0;
  }

  get wantsNames(): boolean {
    return this.lacksSome && this.recordsSeen < RECORDS_ASKED_FOR_NAMES;
  }

  look(record: InputRecord): void {
    if (!this.lacksSome) return;
    for (const field of this.missing) {
      if (field.read(record, { input: '' }).length === 0) continue;
      this.filled.push(field.name);
      this.missing = this.missing.filter((other) => other !== field);
    }
    if (!this.wantsNames) return;
    this.recordsSeen++;
    for (const name of record.fieldNames?.() ?? []) this.names.add(name);
  }

  finish(): FieldsSeen {
    return { filled: this.filled, names: [...this.names].slice(0, MAX_NOTED_NAMES) };
  }
}

function letterPairs(name: string): Set<string> {
  const padded = ` ${name.toLowerCase().replace(/[._-]/g, ' ')} `;
  return new Set(Array.from({ length: padded.length - 1 }, (_, at) => padded.slice(at, at + 2)));
}

/** The names that share the most pairs of letters with this one. */
export function nearest(name: string, names: readonly string[]): string[] {
  const pairs = letterPairs(name);
  const scored = [...new Set(names)].sort().map((other) => {
    const otherPairs = [...letterPairs(other)];
    return {
      other,
      share: (2 * otherPairs.filter((pair) => pairs.has(pair)).length) / (pairs.size + otherPairs.length),
    };
  });
  const near = scored.filter(({ other, share }) => other !== name && share >= 0.4).sort((a, b) => b.share - a.share);
  return near.slice(0, MAX_SUGGESTIONS).map(({ other }) => other);
}

/** A column that is there but always empty is no fault. */
export function refuseUnknownFields(
  options: NamingOptions & { pseudonymise?: string },
  { filled, names }: FieldsSeen,
): void {
  const isThere = (name: string) =>
    filled.includes(name) || (!PLATFORM_FIELD_NAMES.includes(name) && names.includes(name.replace(/^\./, '')));
  const unknown = namedFields(options).find((name) => isReadByFormats(name) && !isThere(name));
  if (unknown === undefined) return;
  // In a table without a header, or JSON that is keyed by accounts, a name may be an account.
  const near = nearest(unknown, [...COMMON_FIELD_NAMES, ...(options.pseudonymise ? [] : names)]).map(
    (name) => `"${name}"`,
  );
  const advice = near.length > 0 ? `did you mean ${near.join(' or ')}? ` : '';
  throw new UsageError(`no record has the field "${unknown}"; ${advice}"tallybird inspect" lists the fields`);
}
