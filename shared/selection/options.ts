import * as v from 'valibot';
import { options, type ValuesOf } from '../options/declare.ts';
import { files, listOf, text, toggle } from '../options/kinds.ts';
import { isTimeZone } from '../text/time-zone.ts';
import { parseCondition } from './conditions.ts';
import { isDayOrInstant } from './dates.ts';
import { isTerm } from './terms.ts';

const DATE = 'must be a day such as 2015-02-19, or an instant such as 2015-02-19T14:00Z';

const date = { ...text(DATE, isDayOrInstant), argument: 'date' };
const terms = listOf('term', isTerm);
const users = listOf('user name', (user) => /[^\s@]/.test(user));

const CONDITION = 'a condition has a field, then = or != and values, or >, >=, < or <= and a number';
const condition = v.pipe(
  v.string(CONDITION),
  v.check(
    (given) => parseCondition(given) !== undefined,
    ({ input }) => `cannot read ${JSON.stringify(input)}: ${CONDITION}`,
  ),
);
const conditions = {
  ...files,
  schema: v.pipe(v.array(condition, 'must be a list of conditions'), v.nonEmpty(CONDITION)),
  argument: 'condition',
};

/** The options that say which posts count, in a run and in a stream. `refuseReversedDates` completes their check. */
export const selectionEntries = options('Which posts', {
  from: { kind: date, help: 'from this day on, such as 2015-02-23, or from an instant, such as 2015-02-23T14:00Z' },
  to: { kind: date, help: 'up to and including this day, or before this instant' },
  timezone: {
    kind: text('must be an IANA time zone such as Europe/Madrid', isTimeZone),
    help: 'where days and hours are told, such as Europe/Madrid (default: UTC)',
  },
  match: { kind: terms, help: 'with any of these words or phrases; a * takes any start or ending of a word' },
  matchAll: { kind: terms, help: 'with every one of these words or phrases' },
  without: { kind: terms, help: 'with none of these words or phrases' },
  user: { kind: users, help: 'by one of these ids or handles' },
  withoutUser: { kind: users, help: 'by none of these ids or handles' },
  where: {
    kind: conditions,
    help: "where a field has one of some values, or a number: 'airline=United,Delta', 'likes>=10'; repeatable",
  },
  /** False keeps only originals. */
  retweets: { kind: toggle, flag: '--no-retweets', help: 'originals only' },
});

export type SelectionOptions = ValuesOf<typeof selectionEntries>;
