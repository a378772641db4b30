import { parseCondition } from './conditions.ts';
import type { SelectionOptions } from './options.ts';
import { isTerm } from './terms.ts';

/** What the values of these fields look like in a text. */
export const SIGNS = new Map(Object.entries({ word: '', hashtag: '#', mention: '@' }));

/** What a request looks for in texts, as terms. */
export function termsOf({ match = [], matchAll = [], where = [] }: SelectionOptions): string[] {
  const ofConditions = where.flatMap((text) => {
    const { field, operator, values } = parseCondition(text)!;
    const sign = SIGNS.get(field);
    if (sign === undefined || operator !== '=') return [];
    return values.filter(isTerm).map((value) => (value.startsWith(sign) ? value : sign + value));
  });
  return [...match, ...matchAll, ...ofConditions];
}
