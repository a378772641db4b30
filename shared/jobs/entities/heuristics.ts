import type { HeuristicName } from '../news-options.ts';
import { LETTER, type Span } from './span.ts';

/** The candidate names of a text, in order and without overlap. */
export type Heuristic = (text: string) => Span[];

/** Bounded, so that no line can exhaust the regex engine's stack. */
const MAX_RUN_WORDS = 1000;

function matching(source: string, accepts: (match: string) => boolean = () => true): Heuristic {
  const pattern = new RegExp(`(?<!${LETTER})${source}`, 'gu');
  return (text) =>
    Array.from(text.matchAll(pattern))
      .filter(([match]) => accepts(match))
      .map(({ 0: match, index }) => ({ start: index, end: index + match.length }));
}

function startsWithVowel(word: string): boolean {
  return 'AEIOUÆŒØ'.includes(word.charAt(0).normalize('NFD').charAt(0));
}

const CAPITALISED = String.raw`\p{Lu}${LETTER}*`;
const LATIN_CAPITALISED = String.raw`(?=\p{Script=Latin})${CAPITALISED}`;

/** Each is built when first used: compiling Unicode patterns is slow beside a small run. */
export const SIMPLE_HEURISTICS: Record<Exclude<HeuristicName, 'names'>, () => Heuristic> = {
  cwh: () => matching(`${CAPITALISED}(?:[ \u00a0]+${CAPITALISED}){0,${MAX_RUN_WORDS}}`),
  cvh: () => matching(LATIN_CAPITALISED, startsWithVowel),
  cch: () => matching(LATIN_CAPITALISED, (word) => !startsWithVowel(word)),
};
