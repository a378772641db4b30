import * as v from 'valibot';

/** The fields of a request that belong to the `topics` and `entities` jobs. */
export const newsOptionEntries = {
  mentions: v.optional(v.boolean('must be true or false')),
  /** The location of a dictionary file. */
  dictionary: v.optional(v.string('must be the location of a file')),
};
