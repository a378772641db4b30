import type { HeuristicName } from '../news-options.ts';
import { type DictionaryEntry, type Entity, OTHER } from './dictionary.ts';
import { HEURISTICS } from './heuristics.ts';
import { type KeywordMatch, Keywords } from './keywords.ts';
import type { Span } from './span.ts';

/** One entity for every mention in a text. */
export type EntityFinder = (text: string) => Entity[];

export interface FinderOptions {
  heuristic?: HeuristicName;
  knownOnly?: boolean;
}

const LINK_OR_HANDLE = /(?:https?:\/\/|\bwww\.)\S+|@\w[\w.@-]*/g;
/** A lower-case word between two parts of a name. */
const PARTICLE = / [a-z]+ /;
const OTHER_TOPICS = [OTHER];

function unknown(name: string): Entity {
  return { label: name.replace(/\s+/g, ' '), category: OTHER, topics: OTHER_TOPICS };
}

/**
 * The names that the keywords leave unexplained. "Karina Milei" is a mention of the keyword Milei and no more,
 * but "Banco de España" is a name of its own beside España, which only completes it.
 */
function unexplained(names: readonly Span[], matches: readonly KeywordMatch[], text: string): Span[] {
  let next = 0;
  return names.filter(({ start, end }) => {
    while (next < matches.length && matches[next]!.end <= start) next++;
    const match = matches[next];
    return !match || match.start >= end || PARTICLE.test(text.slice(start, match.start));
  });
}

export function entityFinder(
  dictionary: readonly DictionaryEntry[],
  { heuristic = 'names', knownOnly }: FinderOptions,
): EntityFinder {
  const keywords = new Keywords(dictionary);
  const candidates = HEURISTICS[heuristic]();

  const keywordsAndNames: EntityFinder = (text) => {
    const matches = keywords.findAll(text);
    const others = knownOnly ? [] : unexplained(candidates(text), matches, text);
    return [...matches.map(({ entity }) => entity), ...others.map(({ start, end }) => unknown(text.slice(start, end)))];
  };
  const wholeCandidates: EntityFinder = (text) =>
    candidates(text).flatMap(({ start, end }) => {
      const name = text.slice(start, end);
      return keywords.lookUp(name) ?? (knownOnly ? [] : unknown(name));
    });

  const find = heuristic === 'names' ? keywordsAndNames : wholeCandidates;
  return (text) => find(text.normalize('NFC').replace(LINK_OR_HANDLE, '\n'));
}
