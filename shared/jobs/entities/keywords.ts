import { type DictionaryEntry, type Entity, entityOf } from './dictionary.ts';
import { remembering } from './remembering.ts';
import { LETTER, type Span } from './span.ts';

/** Up to this length a keyword in capitals is matched only in capitals: "US" is not "Us", but "INDEC" is "Indec". */
const SHORT_ACRONYM_LENGTH = 3;

export interface KeywordMatch extends Span {
  entity: Entity;
}

interface Keyword {
  spelling: string;
  tokens: string[];
  entity: Entity;
}

/** A node of a trie over folded tokens. */
interface Node {
  next: Map<string, Node>;
  keywords: Keyword[];
}

/** Without case or accents, and with one space for any that lead. */
const folded = remembering((token) =>
  token.replace(/^\s+/, ' ').replace('’', "'").normalize('NFD').replace(/\p{M}/gu, '').toLowerCase(),
);

function isCapitalised(token: string): boolean {
  const initial = token.trimStart().charAt(0);
  return initial !== initial.toLowerCase();
}

/** Whether a text that folds to the keyword also has the capitals that make it a name. */
function hasCapitalsOf({ spelling, tokens }: Keyword, found: readonly string[]): boolean {
  const isShortAcronym = spelling.length <= SHORT_ACRONYM_LENGTH && spelling === spelling.toUpperCase();
  return tokens.every((token, index) => {
    const given = found[index]!;
    return isShortAcronym ? given === given.toUpperCase() : isCapitalised(given) || !isCapitalised(token);
  });
}

/** A dictionary's keywords, ready to be found in text with or without their accents. */
export class Keywords {
  /** A word or one other character, with the spaces before it. A line break ends every keyword. */
  private readonly token = new RegExp(String.raw`[^\S\n]*(?:${LETTER}+|\S)`, 'uy');
  private readonly root: Node = { next: new Map(), keywords: [] };
  private readonly starts: RegExp;

  constructor(entries: readonly DictionaryEntry[]) {
    const initials = new Set<string>();
    const add = (spelling: string, entity: Entity) => {
      // The full stop of "Inc." may be left out, or be the sentence's.
      const tokens = spelling.replace(/(?<=.)\.$/, '').match(new RegExp(this.token, 'guy')) ?? [];
      let node = this.root;
      for (const key of tokens.map(folded)) {
        const child = node.next.get(key) ?? { next: new Map(), keywords: [] };
        node.next.set(key, child);
        node = child;
      }
      node.keywords.push({ spelling, tokens, entity });
      if (isCapitalised(spelling)) return;
      for (const form of [spelling, folded(spelling)]) initials.add(`\\u{${form.codePointAt(0)?.toString(16) ?? 0}}`);
    };
    const entities = entries.map(entityOf);
    for (const [index, { keywords }] of entries.entries())
      for (const keyword of keywords) add(keyword, entities[index]!);
    // A label is a keyword too, of the lowest rank, or an unknown name could get a second row under it.
    for (const entity of entities) add(entity.label, entity);
    this.starts = new RegExp(String.raw`(?<!${LETTER})[\p{Lu}${[...initials].join('')}]`, 'gu');
  }

  /** The entity that has all of `name` as a keyword. */
  lookUp(name: string): Entity | undefined {
    const match = this.longestAt(name, 0);
    return match && match.end >= name.length ? match.entity : undefined;
  }

  /** Every keyword in the text, in order. Of two that overlap, the earlier wins, and then the longer. */
  findAll(text: string): KeywordMatch[] {
    const matches: KeywordMatch[] = [];
    const { starts } = this;
    starts.lastIndex = 0;
    for (let start = starts.exec(text); start; start = starts.exec(text)) {
      const match = this.longestAt(text, start.index);
      if (!match) continue;
      matches.push(match);
      starts.lastIndex = match.end;
    }
    return matches;
  }

  private longestAt(text: string, start: number): KeywordMatch | undefined {
    const found: string[] = [];
    let longest: KeywordMatch | undefined;
    this.token.lastIndex = start;
    for (let node = this.root; node.next.size > 0; ) {
      const token = this.token.exec(text)?.[0];
      const child = token && node.next.get(folded(token));
      if (!child) break;
      node = child;
      found.push(token);
      const end = this.token.lastIndex;
      // "Peña" and "Pena" may be two entities: the exact spelling decides.
      const keyword =
        node.keywords.find(({ spelling }) => spelling === text.slice(start, end)) ??
        node.keywords.find((candidate) => hasCapitalsOf(candidate, found));
      if (keyword) longest = { start, end, entity: keyword.entity };
    }
    return longest;
  }
}
