import { NEXT_PART, writtenField } from '../engine/field.ts';
import { TEXT } from '../engine/value-types.ts';
import { mayStandBare, veiled } from '../engine/veiling.ts';
import type { InputRecord } from '../records.ts';
import { valuesReader } from '../selection/fields.ts';
import { SEPARATOR } from '../tally/key.ts';
import { NO_VALUE } from '../text/plain-codes.ts';
import { withPlainOwn } from './fields/plain.ts';
import { languageGroup } from './fields/posts.ts';
import type { Job, JobQuestion } from './job.ts';
import type { JobOptions } from './options.ts';

export type ValueRow = { language: string; field: string; value: string; count: number };

function ask(options: JobOptions): JobQuestion {
  const names = [...new Set(options.rank)];
  const readers = names.map((name) => ({ name, read: valuesReader(name, options) }));
  const fieldAndValue = writtenField<string, InputRecord>('ranked values', TEXT, (record, out, context) => {
    for (const { name, read } of readers) for (const value of read(record, context)) out.parts([name, value]);
  });
  const prefixes = new Map(names.map((name) => [name, Buffer.of(...Buffer.from(name), SEPARATOR)]));
  const field =
    options.pseudonymise && options.rank?.some(mayStandBare)
      ? veiled(fieldAndValue)
      : withPlainOwn(fieldAndValue, prefixes, NO_VALUE);
  return { group: { language: languageGroup(options), field }, key: { value: NEXT_PART } };
}

export const values: Job = {
  name: 'values',
  title: 'Values',
  description: 'the commonest values of the fields that --rank names',
  shown: { place: 15, unit: 'records' },
  reads: ['post', 'article', 'mentions'],
  broughtBy: 'rank',
  ask,
  whyEmpty: ({ rank = [] }) => `no selected record has a value in ${rank.join(' or ')}`,
};
