import { inspectFile } from '../../shared/batch/inspect.ts';
import { listInputs } from '../../shared/input/listing.ts';
import type { RecordKind } from '../../shared/records.ts';
import type { ValidRequest } from '../../shared/request.ts';
import { SAMPLED_RECORDS, type UsableField } from '../../shared/selection/field-sample.ts';
import { isRevealed } from '../../shared/selection/fields.ts';
import { anyStorage } from '../../shared/storage/any.ts';

const FILES_LOOKED_AT = 3;
const MAX_SUGGESTED = 6;
const MAX_CATEGORIES = 30;
/** These have a panel already, or are better added up than listed. */
const NEVER_SUGGESTED = 'user hashtag mention domain link word likes shares replies views followers'.split(' ');

/** What the start of the input holds. */
export interface Survey {
  kinds: RecordKind[];
  fields: string[];
  /** Those that look like categories: most records have one of a few words. */
  suggested: string[];
}

interface SurveyedField extends UsableField {
  /** How many records were looked at. */
  records: number;
}

/** Each feed has one source, and only several of them make it worth a panel. The titles of a short feed are few too. */
function dividesRecords({ name, values, distinct, records }: SurveyedField, all: readonly SurveyedField[]): boolean {
  if (distinct > 1) return distinct <= Math.min(records, SAMPLED_RECORDS) / 2;
  return all.some((other) => other.name === name && other.values[0] !== values[0] && other.isCommon);
}

/** Sampling the hundreds of nested paths of a tweet takes far longer than the first view. They can still be typed. */
function isAtTop(name: string): boolean {
  return !name.includes('.');
}

function isCategory({ name, isCommon, share, values, distinct }: UsableField): boolean {
  if (NEVER_SUGGESTED.includes(name) || share < 0.5) return false;
  // Times and markup have letters too.
  const isOfWords = values.every((value) => /\p{L}/u.test(value) && !/\d:\d|</.test(value));
  return isOfWords && (isCommon || (distinct <= MAX_CATEGORIES && !name.includes('.')));
}

export async function surveyInput(request: ValidRequest): Promise<Survey> {
  const { objects } = await listInputs(anyStorage, request.input);
  const parts = [];
  for (const object of objects.slice(0, FILES_LOOKED_AT))
    parts.push(...(await inspectFile(anyStorage, object, request, request, isAtTop)).parts);
  // In a table without a header, or JSON that is keyed by accounts, even a field's name may be an account.
  const fields = parts.flatMap(({ kind, fields, records }) =>
    fields
      .filter(({ name }) => !request.pseudonymise || kind !== 'post' || isRevealed(name, request))
      .map((field) => ({ ...field, records })),
  );
  const namesOf = (some: readonly UsableField[]) => [...new Set(some.map(({ name }) => name))];
  // A source's own column often repeats a common field.
  const likely = fields
    .filter((field) => isCategory(field) && dividesRecords(field, fields))
    .filter((field, at, all) => all.findIndex(({ values }) => values.join() === field.values.join()) === at);
  return {
    kinds: [...new Set(parts.map(({ kind }) => kind))],
    fields: namesOf(fields),
    suggested: namesOf(likely).slice(0, MAX_SUGGESTED),
  };
}
