import { foldPlainly, foldText } from '../engine/words/folding.ts';
import { once } from '../once.ts';

/** The keycap of `1️⃣` is a mark and `ℹ️` is a letter, but neither belongs to the word beside it. */
const WORD = String.raw`[[\p{L}\p{M}\p{N}_]--[\u20e3\u2139]]`;
/** Scripts that put no space between words. Unicode counts kana's length and voicing marks to no script. */
const UNSPACED = String.raw`[\p{sc=Thai}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Han}\u3099\u309a\u30fc\uff70\uff9e\uff9f]`;
/** A character that belongs to the same word as another such character beside it. */
const JOINING = `[${WORD}--${UNSPACED}]`;
const startsJoining = once(() => new RegExp(`^${JOINING}`, 'v'));
const endsJoining = once(() => new RegExp(`${JOINING}$`, 'v'));
/** What a `*` stands for inside a phrase. The bound keeps a very long word from taking quadratic time. */
const REST_OF_WORD = String.raw`(?:${WORD}|(?<=${WORD})['.\-](?=${WORD})){0,100}`;
const ANY_WORD = String.raw`\P{White_Space}+`;

export const comparable = foldPlainly;

const last = { text: '', folded: '' };

/** Several finders ask for one text in turn. A term has no language, so it takes `i` and `ı` as equal. */
export function searchable(text: string): string {
  if (text !== last.text) Object.assign(last, { text, folded: foldText(text).replaceAll('ı', 'i') });
  return last.folded;
}

/** A word of a term, without its stars. A star by itself has no letters. */
interface TermWord {
  letters: string;
  isOpenBefore: boolean;
  isOpenAfter: boolean;
}

/** Stars by themselves at the ends of a term would add nothing, so they only open those ends. */
function wordsOf(term: string): TermWord[] {
  const words = searchable(term)
    .trim()
    .replace(/^\*\s+|\s+\*$/g, '*')
    .match(/\P{White_Space}+/gu);
  return (words ?? []).map((word) => {
    const [, before, letters, after] = /^(\*?)(.*?)(\*?)$/.exec(word)!;
    return { letters: letters!, isOpenBefore: before !== '', isOpenAfter: after !== '' };
  });
}

export function isTerm(term: string): boolean {
  return wordsOf(term).some(({ letters }) => letters);
}

function patternOf({ letters, isOpenBefore, isOpenAfter }: TermWord, index: number, words: TermWord[]): string {
  if (!letters) return ANY_WORD;
  const before = isOpenBefore && index > 0 ? REST_OF_WORD : '';
  const after = isOpenAfter && index < words.length - 1 ? REST_OF_WORD : '';
  return before + letters.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&') + after;
}

/** Gives a test of whether a text, as it was written, holds any of the terms as whole words. */
export function termFinder(terms: readonly string[]): (text: string, searched?: string) => boolean {
  // Terms with the same edges share one pair of conditions, which are slow to compile.
  const byEdges = new Map<string, { before: string; after: string; patterns: string[] }>();
  for (const term of terms) {
    const words = wordsOf(term);
    const [first, final] = [words[0]!, words.at(-1)!];
    const before = startsJoining().test(first.letters) && !first.isOpenBefore ? `(?<!${JOINING})` : '';
    const after = endsJoining().test(final.letters) && !final.isOpenAfter ? `(?!${JOINING})` : '';
    const same = byEdges.get(`${before} ${after}`) ?? { before, after, patterns: [] };
    byEdges.set(`${before} ${after}`, same);
    same.patterns.push(words.map(patternOf).join('\\p{White_Space}+'));
  }
  const groups = [...byEdges.values()];
  const anywhere = new RegExp(groups.flatMap(({ patterns }) => patterns).join('|'), 'v');
  const whole = new RegExp(
    groups.map(({ before, after, patterns }) => `${before}(?:${patterns.join('|')})${after}`).join('|'),
    'v',
  );
  // Most texts fail the first search, which is much the faster.
  return (text, searched = searchable(text)) => anywhere.test(searched) && whole.test(searched);
}
