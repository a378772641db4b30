import { codeUnitAt } from '../../text/code-units.ts';
import type { Language } from './language.ts';
import type { Name } from './name-cutter.ts';
import { type Term, termOf } from './terms.ts';

const CONTEXT_LENGTH = 50;
const WORD_AFTER = /^(?: ?,| ?['’]s)? ([a-zà-ÿ]+)/i;
const OPENING_QUOTES = '"“«';

/** The text on either side of a name. */
export interface Context {
  name: Name;
  language: Language | undefined;
  before: string;
  after: string;
  /** The three words before the name, the nearest first, and the word after it. One that is not there is empty. */
  first: Term;
  second: Term;
  third: Term;
  next: Term;
  /** The name's word, if it has only one. */
  lone: Term | undefined;
}

function isLatinLetter(code: number): boolean {
  return ((code | 0x20) >= 0x61 && (code | 0x20) <= 0x7a) || (code >= 0xc0 && code <= 0xff);
}

/** The last three words of a text, the nearest first, as far as only spaces and elisions stand between them. */
function lastWords(text: string): [Term, Term, Term] {
  const pastSpace = (at: number) => (text[at - 1] === ' ' ? at - 1 : at);
  let end = pastSpace(text.length);
  if (end > 0 && OPENING_QUOTES.includes(text[end - 1]!)) end = pastSpace(end - 1);
  const word = () => {
    // The French "d'" and "l'"
    const isElided = text[end - 1] === "'" || text[end - 1] === '’';
    let start = isElided ? end - 1 : end;
    while (start > 0 && isLatinLetter(codeUnitAt(text, start - 1))) start--;
    if (start === end || (isElided && end - start !== 2)) return termOf('');
    const found = termOf(text.slice(start, end));
    end = pastSpace(start);
    return found;
  };
  const [first, second] = [word(), word()];
  // Only "la localidad noruega de" reaches so far back.
  return [first, second, first.cues.includes('of') ? word() : termOf('')];
}

export function contextOf(name: Name, text: string, language: Language | undefined): Context {
  const before = text.slice(Math.max(0, name.start - CONTEXT_LENGTH), name.start);
  const after = text.slice(name.end, name.end + CONTEXT_LENGTH);
  const [first, second, third] = lastWords(before);
  const next = termOf(WORD_AFTER.exec(after)?.[1] ?? '');
  const lone = name.words.length === 1 ? name.words[0] : undefined;
  return { name, language, before, after, first, second, third, next, lone };
}
