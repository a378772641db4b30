import type { FieldContext } from '../engine/field.ts';
import { declarationsIn, isNegated, options, type ValuesOf } from '../options/declare.ts';
import { names } from '../options/kinds.ts';
import type { Post } from '../records.ts';
import { conditionTests } from '../selection/conditions.ts';
import { refuseReversedDates } from '../selection/dates.ts';
import { selectionEntries } from '../selection/options.ts';
import { postSelector } from '../selection/selection.ts';
import { parseLanguage } from '../text/language.ts';

const LANGUAGES = 'must list at least one language code';

export const streamSelectionEntries = {
  ...options('Which posts', {
    languages: { kind: names(LANGUAGES, LANGUAGES), flag: '--lang', argument: 'es,ca', help: 'in these languages' },
  }),
  ...selectionEntries,
};

/** Which posts a stream counts. */
export type StreamSelection = ValuesOf<typeof streamSelectionEntries>;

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

export function selecting(selection: StreamSelection, context: FieldContext): Selects {
  const { languages } = selection;
  const refusalOf = postSelector(selection);
  const conditions = conditionTests(selection, context.warn);
  return (post, timeMs) =>
    (!languages || languages.includes(post.language)) &&
    !refusalOf?.(post, timeMs) &&
    conditions.every(({ isMet }) => isMet(post, context));
}

/** The selection as flags, spelled alike whatever the order of its terms. A state stores them, so the spelling stays. */
export function selectionFlags(selection: StreamSelection): string[] {
  const { languages, from, to, timezone } = selection;
  const values: Record<string, unknown> = {
    ...selection,
    languages: languages?.join(','),
    timezone: (from || to || selection.where) && timezone,
  };
  return [...declarationsIn(streamSelectionEntries)].flatMap(([field, option]) => {
    const value = values[field];
    if (typeof value === 'boolean') return value === isNegated(option) ? [] : option.flag;
    if (Array.isArray(value)) return `${option.flag} ${JSON.stringify(value.toSorted().join(','))}`;
    return value === undefined ? [] : `${option.flag} ${value}`;
  });
}
