import * as v from 'valibot';
import { formatOptionEntries } from '../formats/options.ts';
import { FORMAT_NAMES } from '../formats/registry.ts';

/** The fields of a request that change how files are read. Only here, above the formats, are all their names known. */
export const readingOptionEntries = {
  ...formatOptionEntries,
  format: v.optional(v.picklist(FORMAT_NAMES, `must be one of ${FORMAT_NAMES.join(', ')}`)),
};
