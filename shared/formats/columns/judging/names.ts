import { MEANINGS, type Meaning } from './vocabulary.ts';

/** What the words of a column's name say. */
export interface Name {
  readonly meanings: ReadonlySet<Meaning>;
  readonly unknownWords: number;
  /** In `user_country` the last word says what the column holds, so it is no user. */
  readonly endsUnknown: boolean;
}

const MAX_NAME_LENGTH = 120;
const MAX_WORD_LENGTH = 14;
const MAX_REMEMBERED = 5000;
/** Chinese, Japanese and Korean names are not cut into words. */
const UNSPACED = /[\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af]/;

/** Without accents, but with Korean syllables and Japanese kana whole. */
function folded(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize('NFC');
}

let vocabulary: Map<string, Meaning[]> | undefined;

function meaningsOf(word: string): Meaning[] | undefined {
  if (!vocabulary) {
    vocabulary = new Map();
    for (const [meaning, words] of Object.entries(MEANINGS) as [Meaning, string][])
      for (const each of folded(words).split(/\s+/)) vocabulary.set(each, [...(vocabulary.get(each) ?? []), meaning]);
  }
  return vocabulary.get(word);
}

/** Cuts `screenname` or `评论内容` into the longest known words. Elsewhere than in such scripts, all must be known. */
function partsOf(word: string): string[] {
  const parts: string[] = [];
  for (let at = 0, length = 0; at < word.length; at += length) {
    length = Math.min(word.length - at, MAX_WORD_LENGTH);
    while (length > 1 && !meaningsOf(word.slice(at, at + length))) length--;
    const part = word.slice(at, at + length);
    if (meaningsOf(part)) parts.push(part);
    else if (!UNSPACED.test(part)) return [word];
    else if (parts.at(-1) !== '?') parts.push('?');
  }
  // Two short words meet by chance in many a longer one.
  return UNSPACED.test(word) || parts.some(({ length }) => length > 3) || word.endsWith('id') ? parts : [word];
}

function wordsOf(name: string): string[] {
  const spaced = folded(name.slice(0, MAX_NAME_LENGTH))
    // Some serialisers keep an object's type under the key `_`.
    .replace(/(?:^|\.)_$/, ' type')
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase();
  return (spaced.match(/[^\0-`{-\xbf\u2000-\u303f\ufeff]+/g) ?? []).flatMap(partsOf);
}

const known = new Map<string, Name>();

export function readName(text: string): Name {
  let name = known.get(text);
  if (name) return name;
  const words = wordsOf(text)
    .map(meaningsOf)
    .filter((meanings) => meanings?.[0] !== 'filler');
  name = {
    meanings: new Set(words.flatMap((meanings) => meanings ?? [])),
    unknownWords: words.filter((meanings) => !meanings).length,
    endsUnknown: words.at(-1) === undefined,
  };
  if (known.size < MAX_REMEMBERED && text.length <= MAX_NAME_LENGTH) known.set(text, name);
  return name;
}
