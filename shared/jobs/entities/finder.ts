import { MAX_NAMES_PER_TEXT } from '../../bytes/limits.ts';
import { InputError } from '../../errors.ts';
import { formatCount } from '../../text/quantities.ts';
import type { HeuristicName } from '../news-options.ts';
import { capitalisedWords } from './capitalised.ts';
import { type DictionaryEntry, type Entity, unknownEntity } from './dictionary.ts';
import { SIMPLE_HEURISTICS } from './heuristics.ts';
import { type KeywordMatch, Keywords } from './keywords.ts';
import { guessKind, shareKinds } from './kinds.ts';
import { judgeLanguage, type Language } from './language.ts';
import { kindOfCategory, type Mention } from './mention.ts';
import type { Name } from './name-cutter.ts';
import { NameFinder } from './names.ts';
import type { Span } from './span.ts';
import { joinSurnames } from './surnames.ts';

export interface Findings {
  /** In the order of the text. */
  mentions: Mention[];
  /** Set if the text is in a language whose names cannot be found well. */
  warning?: string;
}

export type EntityFinder = (text: string) => Findings;

export interface FinderOptions {
  heuristic?: HeuristicName;
  knownOnly?: boolean;
}

const LINK_OR_HANDLE = /(?:https?:\/\/|\bwww\.)\S+|@\w[\w.@-]*/g;
/** Soft hyphens, zero-width spaces, direction marks and NULs, which no reader sees but which would cut a name. */
const INVISIBLE = /[\0\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]|(?<=[A-Za-z])[\u200c\u200d]/g;
/** More than any evidence can add up to. */
const DICTIONARY_WEIGHT = 100;
/** In characters. A bare surname is joined to a full name only within a piece, and no real article is longer. */
const PIECE_LENGTH = 300_000;

function known({ start, end }: Span, entity: Entity): Mention {
  return { start, end, entity, isKnown: true, kind: kindOfCategory(entity.category), weight: DICTIONARY_WEIGHT };
}

function unknown(name: Name, text: string, language: Language | undefined, label: string): Mention {
  const { start, end } = name;
  const entity = unknownEntity(label);
  const { kind, weight } = guessKind(name, text, language);
  return { start, end, entity, isKnown: false, kind, weight };
}

/** A headline's "House Of Quills" is the text's "House of Quills". */
function labelOf({ start, end, words }: Name, text: string): string {
  const spelling = text.slice(start, end);
  return words.length > 2 ? spelling.replace(/ Of (?:The )?/g, (particle) => particle.toLowerCase()) : spelling;
}

/**
 * The keywords that are whole names, and the names that no such keyword covers. A keyword may cover several names
 * or none, but if a name reaches beyond it, as "New England" does beyond England, it is not what the text means.
 */
function reconcile(names: readonly Name[], matches: readonly KeywordMatch[], text: string): (Name | KeywordMatch)[] {
  const found: (Name | KeywordMatch)[] = [];
  let next = 0;
  for (const match of matches) {
    while (next < names.length && names[next]!.end <= match.start) found.push(names[next++]!);
    let after = next;
    while (after < names.length && names[after]!.start < match.end) after++;
    // The full stop of "U.S." is part of the name, and may be left out of the keyword.
    const end = match.end + Number(text[match.end] === '.');
    if (after > next && (names[next]!.start < match.start || names[after - 1]!.end > end)) continue;
    found.push(match);
    next = after;
  }
  return found.concat(names.slice(next));
}

export function entityFinder(
  dictionary: readonly DictionaryEntry[],
  { heuristic = 'names', knownOnly }: FinderOptions,
): EntityFinder {
  const keywords = new Keywords(dictionary);
  let find: (text: string, language: Language | undefined) => Mention[];
  if (heuristic === 'names') {
    const names = new NameFinder();
    find = (text, language) => {
      const found = reconcile(names.find(text, language), keywords.findAll(text), text);
      const mentions = found.map((one) =>
        'entity' in one ? known(one, one.entity) : unknown(one, text, language, labelOf(one, text)),
      );
      shareKinds(mentions, text);
      return joinSurnames(mentions, text);
    };
  } else {
    const candidates = SIMPLE_HEURISTICS[heuristic]();
    find = (text, language) =>
      candidates(text).map((span) => {
        const spelling = text.slice(span.start, span.end);
        const entity = keywords.lookUp(spelling);
        return entity ? known(span, entity) : unknown(asName(span, text), text, language, spelling);
      });
  }

  return (given) => {
    const visible = given.replace(INVISIBLE, '').normalize('NFC');
    const text = visible.replace(LINK_OR_HANDLE, (link) => '\n'.padEnd(link.length));
    const { language, warning } = judgeLanguage(text);
    const mentions = inPieces(text, (piece) => find(piece, language));
    return knownOnly ? { mentions: mentions.filter(({ isKnown }) => isKnown) } : { mentions, warning };
  };
}

/** Searches a very long text piece by piece, since all that is noted of its words would not fit a mapper. */
function inPieces(text: string, find: (piece: string) => Mention[]): Mention[] {
  if (text.length <= PIECE_LENGTH) return find(text);
  const mentions: Mention[] = [];
  for (let start = 0, piece = ''; start < text.length; start += piece.length) {
    piece = text.slice(start, start + PIECE_LENGTH);
    const boundary =
      piece.length === PIECE_LENGTH && ['\n', '. ', ', ', ' '].find((mark) => piece.includes(mark, PIECE_LENGTH / 2));
    if (boundary) piece = piece.slice(0, piece.lastIndexOf(boundary) + boundary.length);
    for (const mention of find(piece)) {
      mention.start += start;
      mention.end += start;
      mentions.push(mention);
    }
    if (mentions.length > MAX_NAMES_PER_TEXT)
      throw new InputError(`holds a text with more than the limit of ${formatCount(MAX_NAMES_PER_TEXT)} names`);
  }
  return mentions;
}

function asName(span: Span, text: string): Name {
  return { ...span, words: capitalisedWords(text.slice(span.start, span.end), 'en'), hasTitle: false };
}
