import { NEXT_PART, writtenField } from '../../engine/field.ts';
import { TEXT } from '../../engine/value-types.ts';
import { isPermanent, messageOf, UsageError } from '../../errors.ts';
import type { InputRecord } from '../../records.ts';
import { PLATFORM_FIELD_NAMES } from '../../selection/fields.ts';
import { capitalised } from '../../text/phrases.ts';
import type { Job } from '../job.ts';
import type { JobDefinition, OwnJob, ReadableKind } from './definition.ts';
import { fieldAdder } from './fields.ts';

export type AnyDefinition = JobDefinition<ReadableKind>;

const MAX_SHOWN_LENGTH = 60;

/** A user's job went wrong on one record. Whoever knows where that record lies adds the place. */
export class OwnJobError extends UsageError {
  constructor(
    private readonly job: string,
    private readonly fault: string,
    cause?: unknown,
  ) {
    super(`job "${job}" failed: ${fault}`, { cause });
  }

  at(file: string, offset: number): UsageError {
    return new UsageError(`job "${this.job}" failed on ${file} at byte ${offset}: ${this.fault}`, {
      cause: this.cause,
    });
  }
}

export function firstLineOf(error: unknown): string {
  return messageOf(error).split('\n', 1)[0]!;
}

function shown(value: unknown): string {
  if (value instanceof Promise) {
    // Nobody is going to await it, and an unhandled rejection would end the process.
    value.catch(() => {});
    return 'a promise';
  }
  const json = JSON.stringify(value, (_key, part) => (typeof part === 'bigint' ? Number(part) : part));
  const text = json ?? typeof value;
  return text.length > MAX_SHOWN_LENGTH ? `${text.slice(0, MAX_SHOWN_LENGTH)}…` : text;
}

function checkedKeys(definition: AnyDefinition, { name, columns }: OwnJob, record: InputRecord): string[][] {
  const wrongShape = (what: string) =>
    new OwnJobError(name, `keys must return a list such as [[${columns.join(', ')}], …] of strings, and ${what}`);
  try {
    const given: unknown = definition.keys(record as Parameters<AnyDefinition['keys']>[0]);
    if (typeof given !== 'object' || given === null || !(Symbol.iterator in given))
      throw wrongShape(`it returned ${shown(given)}`);
    const keys: string[][] = [];
    for (const key of given as Iterable<unknown>) {
      // A copy fills the holes of a sparse array, and keeps a key that a generator goes on to reuse.
      const parts = Array.isArray(key) ? [...key] : [];
      if (parts.length !== columns.length || parts.some((part) => typeof part !== 'string'))
        throw wrongShape(`one item was ${shown(key)}`);
      keys.push(parts);
    }
    return keys;
  } catch (error) {
    // A record decodes its fields on demand, so the fault may be the input's.
    throw isPermanent(error) ? error : new OwnJobError(name, firstLineOf(error), error);
  }
}

/** The job for a user's definition, which a mapper has among what is prepared. */
export function jobOf(own: OwnJob): Job {
  const { name, columns, title = capitalised(name), reads = ['post'] } = own;
  return {
    ...{ name, title, reads },
    description: own.description ?? `counts ${columns.join(' and ')}`,
    columns: ['language', ...columns, 'count'],
    ask(options) {
      const withFields = fieldAdder(options);
      const keys = {
        sourceNames: PLATFORM_FIELD_NAMES,
        ...writtenField<string, InputRecord>(`keys of ${name}`, TEXT, (record, out, context) => {
          const definition = context.prepared[name] as AnyDefinition;
          for (const key of checkedKeys(definition, own, withFields(record, context))) out.parts(key);
        }),
      };
      // A column may have any name, also that of a group or a number, which an object would put first.
      return {
        key: Object.fromEntries(columns.map((_, index) => [`part ${index}`, index === 0 ? keys : NEXT_PART])),
        more: (row) => Object.fromEntries(columns.map((column, index) => [column, row[`part ${index}`]!])),
        hasNoAccounts: reads.some((kind) => kind !== 'post'),
      };
    },
    whyEmpty: () => 'its keys function returned nothing for every record',
  };
}
