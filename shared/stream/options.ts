import { jobOptionEntries } from '../jobs/options.ts';
import { options, type ValuesOf } from '../options/declare.ts';
import { names, number } from '../options/kinds.ts';
import { streamSelectionEntries } from './selection.ts';

function without<Entries extends object, Field extends string>(entries: Entries, fields: readonly Field[]) {
  const kept = Object.entries(entries).filter(([field]) => !fields.includes(field as Field));
  return Object.fromEntries(kept) as Omit<Entries, Field>;
}

const SELECTING = Object.keys(streamSelectionEntries) as (keyof typeof streamSelectionEntries)[];
/** Windows take the place of periods, and the others are for jobs that cannot run in windows. */
const ONLY_FOR_RUNS = [
  'by',
  'fillGaps',
  'track',
  'sample',
  'seed',
  'keepFields',
  'reveal',
  'keepOriginal',
  'exclude',
  'mentions',
] as const;

/** What each window ranks besides hashtags and languages. */
export const rankingEntries = {
  ...options('What is ranked', {
    jobs: {
      kind: names('must be a list of job names', 'must name a job'),
      help: 'also run these jobs in each window, such as words,mentions,rising',
    },
    alertScore: {
      kind: number('must be a number above 0', (score) => score > 0 && score < Infinity),
      argument: 'N',
      help: 'rising: alert at this score',
    },
  }),
  ...without(jobOptionEntries, [...SELECTING, ...ONLY_FOR_RUNS]),
};

export const streamRequestEntries = { ...streamSelectionEntries, ...rankingEntries };

/** Which posts a stream counts, and what it asks of them. */
export type StreamRequest = ValuesOf<typeof streamRequestEntries>;
