import type { Utf8 } from '../records.ts';
import { Memo } from './memo.ts';
import { decoded, spanOf } from './span.ts';
import { addressOf, kernels, workspace } from './workspace.ts';

const SPACE = 0x20;
const WORD_END = addressOf('WORD_END') / 4;

/** How one kind of word that starts with a sign, such as a hashtag, is found. */
export interface SignRules {
  sign: string;
  wideSign: string;
  /** The usual word, which needs no further rules. Its first group is what follows the sign. */
  plainWord: RegExp;
  /** Matches a word that cannot be judged without the rest of its text. */
  needsText?: RegExp;
  /** Adds what the full rules find in any other text. */
  addAll(text: string, found: string[]): void;
}

/**
 * Hardly any hashtag, and no mention or link, holds a space, so a search for them can pass over the words without a sign.
 * A text with the sign's wide form is rare, and is given whole.
 */
function wordsWith({ sign, wideSign, needsText }: SignRules, text: string): string[] {
  if (text.includes(wideSign) || needsText?.test(text)) return [text];
  const words: string[] = [];
  for (let at = text.indexOf(sign), end = 0; at >= 0; at = text.indexOf(sign, end)) {
    let start = at;
    while (start > 0 && text.charCodeAt(start - 1) > SPACE) start--;
    for (end = at + 1; end < text.length && text.charCodeAt(end) > SPACE; ) end++;
    words.push(text.slice(start, end));
  }
  return words;
}

/** What follows each sign in a text, in lower case. */
export function findSigned(rules: SignRules, text: string): string[] {
  const found: string[] = [];
  for (const word of wordsWith(rules, text)) {
    const plain = rules.plainWord.exec(word)?.[1];
    if (plain) found.push(plain.toLowerCase());
    else rules.addAll(word, found);
  }
  return found;
}

/**
 * `find` for bytes, where all that it finds holds the sign. It decodes only words that have the sign and have not come
 * lately, unless one needs its text. Make one as a module loads.
 */
export class SignedWords {
  readonly sign: number;
  private readonly inWord: Memo<string[] | null>;

  constructor(
    sign: string,
    private readonly find: (text: string) => string[],
    { rememberedWords = 8192, needsText }: { rememberedWords?: number; needsText?: RegExp } = {},
  ) {
    this.sign = sign.charCodeAt(0);
    this.inWord = new Memo(rememberedWords, (word) => (needsText?.test(word) ? null : find(word)));
  }

  /** Never the memo's own list, since a user's job may change what it is given. */
  in({ start, end }: Utf8): string[] {
    const all: string[] = [];
    for (let word = kernels.nextWordWithSign(start, end, this.sign); word !== 0; ) {
      const wordEnd = workspace.words[WORD_END]!;
      const inWord = this.inWord.of(spanOf(word, wordEnd));
      if (!inWord) return this.find(decoded({ start, end }));
      for (const each of inWord) all.push(each);
      word = kernels.nextWordWithSign(wordEnd, end, this.sign);
    }
    return all;
  }
}
