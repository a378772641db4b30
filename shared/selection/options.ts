import * as v from 'valibot';
import { isDayOrInstant } from './dates.ts';
import { isTerm } from './terms.ts';
import { isTimeZone } from './time-zone.ts';

const DATE = 'must be a day such as 2015-02-19, or an instant such as 2015-02-19T14:00Z';
const ZONE = 'must be an IANA time zone such as Europe/Madrid';

function listOf(isItem: (item: string) => boolean, noun: string) {
  const item = v.pipe(v.string(`must be a ${noun}`), v.check(isItem, `must be a ${noun} with something in it`));
  return v.optional(v.pipe(v.array(item, `must be a list of ${noun}s`), v.nonEmpty(`must hold a ${noun}`)));
}

const date = v.optional(v.pipe(v.string(DATE), v.check(isDayOrInstant, DATE)));
const terms = listOf(isTerm, 'term');
const users = listOf((user) => /[^\s@]/.test(user), 'user name');

/** The fields that say which posts count, in a run and in a stream. `refuseReversedDates` completes their check. */
export const selectionEntries = {
  from: date,
  to: date,
  timezone: v.optional(v.pipe(v.string(ZONE), v.check(isTimeZone, ZONE))),
  match: terms,
  without: terms,
  user: users,
  withoutUser: users,
  /** False keeps only originals. */
  retweets: v.optional(v.boolean('must be true or false')),
};

export type SelectionOptions = v.InferOutput<v.ObjectSchema<typeof selectionEntries, undefined>>;
