import * as v from 'valibot';
import type { Post } from '../records.ts';
import { refuseReversedDates } from '../selection/dates.ts';
import { selectionEntries } from '../selection/options.ts';
import { postSelector } from '../selection/selection.ts';
import { parseLanguage } from '../text/language.ts';

const LANGUAGES = 'must list at least one language code';

export const streamSelectionEntries = {
  languages: v.optional(v.pipe(v.array(v.string(LANGUAGES), LANGUAGES), v.nonEmpty(LANGUAGES))),
  ...selectionEntries,
};

/** Which posts a stream counts. */
export type StreamSelection = v.InferOutput<v.ObjectSchema<typeof streamSelectionEntries, undefined>>;

/** The time is passed by itself, because a stream times some posts by their arrival. */
export type Selects = (post: Post, timeMs: number) => boolean;

export function parseLanguages(given: readonly string[] | undefined): string[] | undefined {
  return given && [...new Set(given.map(parseLanguage))].sort();
}

/** Makes the checks that the schema cannot, and gives the languages their usual codes. */
export function checkedSelection<Given extends StreamSelection>(given: Given): Given {
  refuseReversedDates(given);
  return { ...given, languages: parseLanguages(given.languages) };
}

/** Keeps the posts that all of these selections keep. */
export function selecting(...selections: StreamSelection[]): Selects {
  const tests = selections.map((selection): Selects => {
    const { languages } = selection;
    const refusalOf = postSelector(selection);
    return (post, timeMs) => (!languages || languages.includes(post.language)) && !refusalOf?.(post, timeMs);
  });
  return (post, timeMs) => tests.every((keeps) => keeps(post, timeMs));
}

/** The selection as flags, spelled alike whatever the order of its terms. */
export function selectionFlags(selection: StreamSelection): string[] {
  const { languages, from, to, timezone, match, without, user, withoutUser, retweets } = selection;
  const list = (items?: string[]) => items && JSON.stringify(items.toSorted().join(','));
  const values = {
    '--lang': languages?.join(','),
    '--from': from,
    '--to': to,
    '--timezone': (from || to) && timezone,
    '--match': list(match),
    '--without': list(without),
    '--user': list(user),
    '--without-user': list(withoutUser),
  };
  const flags = Object.entries(values).flatMap(([flag, value]) => (value ? [`${flag} ${value}`] : []));
  return retweets === false ? [...flags, '--no-retweets'] : flags;
}
