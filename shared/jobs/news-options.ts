import * as v from 'valibot';
import { isDay } from '../text/days.ts';

export const HEURISTIC_NAMES = ['names', 'cwh', 'cvh', 'cch'] as const;
export type HeuristicName = (typeof HEURISTIC_NAMES)[number];

const DAY = 'must be a day such as 2015-02-19';
const FILE = 'must be the location of a file';
const NAMES = 'must be a list of names';
const day = v.optional(v.pipe(v.string(DAY), v.check(isDay, DAY)));
const flag = v.optional(v.boolean('must be true or false'));

/** The fields of a request that belong to the `topics` and `entities` jobs. */
export const newsOptionEntries = {
  /** The first and the last day to count, both included. */
  from: day,
  to: day,
  exclude: v.optional(v.array(v.string(NAMES), NAMES)),
  mentions: flag,
  heuristic: v.optional(v.picklist(HEURISTIC_NAMES, `must be one of ${HEURISTIC_NAMES.join(', ')}`)),
  /** The location of a dictionary file. */
  dictionary: v.optional(v.pipe(v.string(FILE), v.nonEmpty(FILE))),
  knownOnly: flag,
};
