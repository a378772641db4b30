import { options } from '../options/declare.ts';
import { names, oneOf, text, toggle } from '../options/kinds.ts';

export const HEURISTIC_NAMES = ['names', 'cwh', 'cvh', 'cch'] as const;
export type HeuristicName = (typeof HEURISTIC_NAMES)[number];

/** The options of the `topics` and `entities` jobs. */
export const newsOptionEntries = options('News', {
  exclude: { kind: names(), help: 'topics: names to leave out' },
  mentions: { kind: toggle, help: 'topics: count every mention, not once per article' },
  heuristic: {
    kind: { ...oneOf(HEURISTIC_NAMES), argument: 'name', choices: HEURISTIC_NAMES },
    help: 'entities: how to find names (default: names)',
  },
  /** The location of a dictionary file. */
  dictionary: {
    kind: text('must be the location of a file'),
    argument: 'file',
    isReadFile: true,
    help: 'entities: labels, categories, topics and keywords (default: the starter dictionary)',
  },
  knownOnly: { kind: toggle, help: 'entities: leave out names that the dictionary does not have' },
});
