import { isDay } from '../text/days.ts';
import { languageName } from '../text/language.ts';
import { listed } from '../text/phrases.ts';
import type { SelectionOptions } from './options.ts';

const MAX_NAMED = 8;

function someOf(items: readonly string[], joint = 'or'): string {
  const named =
    items.length > MAX_NAMED ? [...items.slice(0, MAX_NAMED - 1), `${items.length - MAX_NAMED + 1} others`] : items;
  return listed(named, joint);
}

function dates({ from, to, timezone = 'UTC' }: SelectionOptions): string | undefined {
  if (!from && !to) return undefined;
  if (from === to) return `on ${from} (${timezone})`;
  const until = to && (isDay(to) ? `${from ? 'to' : 'up to'} ${to}` : `before ${to}`);
  const range = [from && `from ${from}`, until].filter(Boolean).join(to && !isDay(to) ? ' and ' : ' ');
  const needsZone = [from, to].some((bound) => bound && !/T.*[Z+-]/.test(bound));
  return needsZone ? `${range} (${timezone})` : range;
}

/** One sentence that says which posts count, or nothing if all do. It holds the user's own terms, unescaped. */
export function describeSelection(
  options: SelectionOptions & { languages?: readonly string[]; unique?: boolean },
): string | undefined {
  const { languages, match, matchAll, without, user, withoutUser, retweets, unique } = options;
  const quoted = (terms: readonly string[], joint?: string) =>
    someOf(
      terms.map((term) => `“${term}”`),
      joint,
    );
  const parts = [
    languages && `in ${someOf(languages.map(languageName))}`,
    dates(options),
    user && `by ${someOf(user)}`,
    withoutUser && `not by ${someOf(withoutUser)}`,
    match && `with ${quoted(match)}`,
    matchAll && `with ${quoted(matchAll, 'and')}`,
    without && `without ${quoted(without)}`,
    options.where && `where ${options.where.join(' and ')}`,
    unique && 'each counted once',
  ].filter(Boolean);
  if (parts.length === 0) return retweets === false ? 'Original posts only.' : undefined;
  return `${retweets === false ? 'Original posts' : 'Posts'}${unique && parts.length === 1 ? ',' : ''} ${parts.join(', ')}.`;
}
