import * as v from 'valibot';

const SHARE = 'must be a share from 0 to 1';

export const DEFAULT_MAX_MALFORMED_SHARE = 0.5;

/** The fields of a request that change how files are read. */
export const readingOptionEntries = {
  classicText: v.optional(v.boolean('must be true or false')),
  maxMalformedShare: v.optional(v.pipe(v.number(SHARE), v.minValue(0, SHARE), v.maxValue(1, SHARE))),
  skipUnreadable: v.optional(v.boolean('must be true or false')),
};

export type ReadingOptions = v.InferOutput<v.ObjectSchema<typeof readingOptionEntries, undefined>>;
