import * as v from 'valibot';
import { selectionEntries } from '../selection/options.ts';
import { PERIOD_UNITS } from '../selection/periods.ts';
import { newsOptionEntries } from './news-options.ts';

export const COUNT_NAMES = ['uses', 'accounts'] as const;

const flag = v.optional(v.boolean('must be true or false'));

/** The fields of a request that change what the jobs count. */
export const jobOptionEntries = {
  languages: v.optional(
    v.pipe(v.array(v.string(), 'must be a list such as ["en", "es"]'), v.nonEmpty('must name a language')),
  ),
  ...selectionEntries,
  by: v.optional(v.picklist(PERIOD_UNITS, `must be one of ${PERIOD_UNITS.join(', ')}`)),
  count: v.optional(v.picklist(COUNT_NAMES, 'must be "uses" or "accounts"')),
  includeRetweets: flag,
  clean: flag,
  keepOriginal: flag,
  ...newsOptionEntries,
};

export type JobOptions = v.InferOutput<v.ObjectSchema<typeof jobOptionEntries, undefined>>;
