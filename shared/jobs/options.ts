import * as v from 'valibot';
import { newsOptionEntries } from './news-options.ts';

const flag = v.optional(v.boolean('must be true or false'));

/** The fields of a request that change what the jobs count. */
export const jobOptionEntries = {
  languages: v.optional(
    v.pipe(v.array(v.string(), 'must be a list such as ["en", "es"]'), v.nonEmpty('must name a language')),
  ),
  includeRetweets: flag,
  clean: flag,
  keepOriginal: flag,
  ...newsOptionEntries,
};

export type JobOptions = v.InferOutput<v.ObjectSchema<typeof jobOptionEntries, undefined>>;
