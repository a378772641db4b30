import { formatOptionEntries } from '../formats/options.ts';
import { FORMAT_NAMES } from '../formats/registry.ts';
import { options } from '../options/declare.ts';
import { oneOf } from '../options/kinds.ts';

/** The options that change how files are read. Only here, above the formats, are all their names known. */
export const readingOptionEntries = {
  ...options('Reading', {
    format: {
      kind: oneOf(FORMAT_NAMES),
      argument: 'name',
      help: `read every file as one of ${FORMAT_NAMES.join(', ')} (default: by its content)`,
    },
  }),
  ...formatOptionEntries,
};
