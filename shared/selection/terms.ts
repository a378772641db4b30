const WORD = String.raw`[\p{L}\p{M}\p{N}_]`;
/** Scripts that put no space between words. Unicode counts kana's length and voicing marks to no script. */
const UNSPACED = String.raw`[\p{sc=Thai}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Han}\u3099\u309a\u30fc\uff70\uff9e\uff9f]`;
/** A character that belongs to the same word as another such character beside it. */
const JOINING = `[${WORD}--${UNSPACED}]`;
const STARTS_JOINING = new RegExp(`^${JOINING}`, 'v');
const ENDS_JOINING = new RegExp(`${JOINING}$`, 'v');

export function comparable(text: string): string {
  return text.normalize('NFC').toLowerCase();
}

function wordsOf(term: string): string[] {
  return comparable(term.trim().replace(/\*$/, ''))
    .split(/\p{White_Space}+/u)
    .filter(Boolean);
}

export function isTerm(term: string): boolean {
  return wordsOf(term).length > 0;
}

/** Gives a test of whether a `comparable` text holds any of the terms as whole words. */
export function termFinder(terms: readonly string[]): (text: string) => boolean {
  // Terms with the same edges share one pair of conditions, which are slow to compile.
  const byEdges = new Map<string, { before: string; after: string; patterns: string[] }>();
  for (const term of terms) {
    const words = wordsOf(term);
    const before = STARTS_JOINING.test(words[0]!) ? `(?<!${JOINING})` : '';
    const after = ENDS_JOINING.test(words.at(-1)!) && !term.trim().endsWith('*') ? `(?!${JOINING})` : '';
    const same = byEdges.get(before + after) ?? { before, after, patterns: [] };
    byEdges.set(before + after, same);
    same.patterns.push(words.map((word) => word.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('\\p{White_Space}+'));
  }
  const groups = [...byEdges.values()];
  const anywhere = new RegExp(groups.flatMap(({ patterns }) => patterns).join('|'), 'v');
  const whole = new RegExp(
    groups.map(({ before, after, patterns }) => `${before}(?:${patterns.join('|')})${after}`).join('|'),
    'v',
  );
  // Most texts fail the first search, which is much the faster.
  return (text) => anywhere.test(text) && whole.test(text);
}
