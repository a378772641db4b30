import type { ColumnWriter } from '../../engine/column.ts';
import { type Field, type FieldContext, writtenField } from '../../engine/field.ts';
import type { Station } from '../../engine/stations.ts';
import { ID, TEXT } from '../../engine/value-types.ts';
import type { SelectionStats } from '../../selection/stats.ts';
import { commonestFirst } from '../../text/collections.ts';
import { FOLDED_USER_ID } from '../../text/plain-codes.ts';
import { plural } from '../../text/quantities.ts';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../text/time-zone.ts';
import { plainBytes, plainValue, withPlain } from '../fields/plain.ts';
import { writeFoldedUserId } from '../fields/posts.ts';
import type { JobOptions } from '../options.ts';
import { TOGETHER_DEFAULTS } from './options.ts';

const MAX_NAMED_VIRAL = 5;

const COARSE_UNITS = [
  { ms: DAY_MS, times: 'dates alone' },
  { ms: HOUR_MS, times: 'whole hours' },
  { ms: MINUTE_MS, times: 'whole minutes' },
];

const COLUMN_FLAGS = { 'an author': '--user-column', 'a time': '--time-column' };
type Needed = keyof typeof COLUMN_FLAGS;

export const NO_PROOF = 'Acting together is no proof of bots or of intent: fans and news feeds do it too.';

function leftOut(job: string, without: Needed): string {
  return `${job} leaves out posts without ${without}`;
}

export function whyNoPairs(job: string, options: JobOptions, { posts, warnings }: SelectionStats): string {
  const missing = (Object.keys(COLUMN_FLAGS) as Needed[]).filter((what) => warnings[leftOut(job, what)] === posts);
  const flags = missing.map((what) => COLUMN_FLAGS[what]).join(' and ');
  if (flags) return `it cannot tell, since no post has ${missing.join(' or ')}; if the input has that, give ${flags}`;
  const { within = TOGETHER_DEFAULTS.within, minShared = TOGETHER_DEFAULTS.minShared } = options;
  return `no two accounts each have ${plural(minShared, 'post')} that share a thing with one of the other's within ${within}`;
}

/** As `foldedUserId`, with a warning of a post without one. */
export function author(job: string): Field<string> {
  const warning = leftOut(job, 'an author');
  return withPlain(
    writtenField(`author for ${job}`, ID, (post, out, { warn }) => {
      if (!writeFoldedUserId(post, out)) warn(warning);
    }),
    plainBytes(FOLDED_USER_ID, (_posts, _post, _out, { warn }) => warn(warning)),
  );
}

/** What a post's time may have been rounded to, if that would be too coarse for the span. It warns of a post without one. */
export function coarseness(job: string, withinMs: number): Field<string> {
  const write = (timeMs: number | undefined, out: ColumnWriter, { warn }: FieldContext) => {
    if (timeMs === undefined) return warn(leftOut(job, 'a time'));
    const unit = timeMs % MINUTE_MS === 0 && COARSE_UNITS.find(({ ms }) => ms > withinMs && timeMs % ms === 0);
    if (unit) out.text(unit.times);
  };
  return withPlain(
    writtenField(`coarseness for ${job}`, TEXT, (post, out, context) => write(post.timeMs, out, context)),
    plainValue((posts, post, out, context) => write(posts.timeMs(post), out, context)),
  );
}

/** Gathers the viral things, and counts the times that may have been rounded. Two jobs give each warning once. */
export function notesStation(within: string, crowd: number): Station<readonly [string], SelectionStats> {
  return {
    code: 'w',
    acrossGroups: true,
    receive(messages, _out, { warnings, posts }) {
      const ranked = commonestFirst(messages.map(({ parts, count }) => [parts[0], count]));
      const total = (some: typeof ranked) => some.reduce((sum, [, count]) => sum + count, 0);
      if (messages[0]!.address === 'coarse') {
        // An exact time falls on a whole minute once in sixty.
        if (total(ranked) > posts / 4 && total(ranked) > 1)
          warnings[
            `the times are too coarse for --within ${within}: many are ${ranked[0]![0]}, so posts that were far apart may pass for partners`
          ] = total(ranked);
        return;
      }
      const why = `more than ${plural(crowd, 'account')} (--crowd) shared within ${within}`;
      for (const [thing, count] of ranked.slice(0, MAX_NAMED_VIRAL))
        warnings[`left out as viral, since ${why}: ${thing}`] = count;
      const rest = ranked.slice(MAX_NAMED_VIRAL);
      if (rest.length > 0)
        warnings[`left out as viral: ${plural(rest.length, 'more thing')} that ${why}`] = total(rest);
    },
  };
}
