import { contextOf } from './context.ts';
import { CONTEXT_RULES } from './context-evidence.ts';
import type { Rule } from './evidence.ts';
import type { Language } from './language.ts';
import { type Guess, KINDS, type Mention } from './mention.ts';
import type { Name } from './name-cutter.ts';
import { LONE_WORD_RULES, loneWord, PHRASE_RULES, phrase } from './word-evidence.ts';

/** Less than this is no evidence. */
const MIN_WEIGHT = 2;
/** Only a kind with this much behind it passes to the next name of a list. */
const MIN_SHARED_WEIGHT = 4;
const LIST_GAP = /^(?: ?,| ?,? (?:and|or|y|e|o|et|ou)) $/;

/** Infers the kind of one mention from the gazetteer, the name's own words and the words around it. */
export function guessKind(name: Name, text: string, language: Language | undefined): Guess {
  const scores = { PERSON: 0, LOCATION: 0, ORGANIZATION: 0, OTHER: 0 };
  const weigh = <Subject>(rules: readonly Rule<Subject>[], subject: Subject) => {
    for (const rule of rules) if (rule[2](subject)) scores[rule[0]] += rule[1];
  };
  const { words, start, end } = name;
  const spelling = text.slice(start, end);
  if (words.length === 1 && !spelling.includes(' ')) weigh(LONE_WORD_RULES, loneWord(words[0]!, language));
  else if (words.length > 0) weigh(PHRASE_RULES, phrase(words, spelling, language));
  weigh(CONTEXT_RULES, contextOf(name, text, language));
  const kind = KINDS.reduce((best, candidate) => (scores[candidate] > scores[best] ? candidate : best));
  return scores[kind] >= MIN_WEIGHT ? { kind, weight: scores[kind] } : { kind: 'OTHER', weight: 0 };
}

/** Passes a kind on to a neighbour in a list that has none, and from a name to its acronym in brackets. */
export function shareKinds(mentions: readonly Mention[], text: string): void {
  const share = (from: Mention, to: Mention) => {
    if (to.weight === 0 && from.weight >= MIN_SHARED_WEIGHT) Object.assign(to, { kind: from.kind, weight: MIN_WEIGHT });
  };
  for (let index = 1; index < mentions.length; index++) {
    const [left, right] = [mentions[index - 1]!, mentions[index]!];
    if (right.start - left.end > 8) continue;
    const gap = text.slice(left.end, right.start);
    if (LIST_GAP.test(gap)) {
      // "el jefe de Quill, Ana Baker" is no list.
      const isApposition = gap.endsWith(', ') && right.kind === 'PERSON' && right.entity.label.includes(' ');
      share(left, right);
      if (!isApposition) share(right, left);
    } else if (
      /^ \( ?$/.test(gap) &&
      !right.isKnown &&
      isAcronymOf(right.entity.label, text.slice(left.start, left.end))
    ) {
      if (left.weight > 0) Object.assign(right, { kind: left.kind, weight: 2 * MIN_SHARED_WEIGHT });
      else Object.assign(left, { kind: 'ORGANIZATION', weight: MIN_WEIGHT });
    }
  }
}

function isAcronymOf(acronym: string, name: string): boolean {
  return acronym === acronym.toUpperCase() && acronym[0] === name[0] && name.includes(' ');
}
