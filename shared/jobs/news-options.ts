import * as v from 'valibot';

export const HEURISTIC_NAMES = ['names', 'cwh', 'cvh', 'cch'] as const;
export type HeuristicName = (typeof HEURISTIC_NAMES)[number];

const FILE = 'must be the location of a file';
const NAMES = 'must be a list of names';
const flag = v.optional(v.boolean('must be true or false'));

/** The fields of a request that belong to the `topics` and `entities` jobs. */
export const newsOptionEntries = {
  exclude: v.optional(v.array(v.string(NAMES), NAMES)),
  mentions: flag,
  heuristic: v.optional(v.picklist(HEURISTIC_NAMES, `must be one of ${HEURISTIC_NAMES.join(', ')}`)),
  /** The location of a dictionary file. */
  dictionary: v.optional(v.pipe(v.string(FILE), v.nonEmpty(FILE))),
  knownOnly: flag,
};
