import { MAX_TEXT_CHARACTERS } from '../../bytes/limits.ts';
import type { Utf8 } from '../../records.ts';
import { findHashtags } from '../../text/hashtags.ts';
import { Memo } from '../../text/memo.ts';
import { spanOf } from '../../text/span.ts';
import { addressOf, kernels, workspace } from '../../text/workspace.ts';
import { decodeTwitterText } from '../posts/values.ts';

const REMEMBERED_WORDS = 8192;
const WORD_END = addressOf('WORD_END') / 4;

const inPlainWord = new Memo(REMEMBERED_WORDS, findHashtags);
const inWordWithEntities = new Memo(REMEMBERED_WORDS, (word) => findHashtags(decodeTwitterText(word)));

/**
 * What `findHashtags` gives for a text, of which only the words with a sign are decoded.
 * Nothing for a text that may be too long to be taken apart.
 */
export function hashtagsIn({ start, end }: Utf8, hasEntities: boolean): string[] | undefined {
  const inWord = hasEntities ? inWordWithEntities : inPlainWord;
  // Never the memo's own list, since a user's job may change what it is given.
  let tags: string[] | undefined;
  for (let word = kernels.nextWordWithSign(start, end); word !== 0; ) {
    if (end - start > MAX_TEXT_CHARACTERS) return undefined;
    const wordEnd = workspace.words[WORD_END]!;
    const found = inWord.of(spanOf(word, wordEnd));
    if (!tags) tags = found.slice();
    else for (const tag of found) tags.push(tag);
    word = kernels.nextWordWithSign(wordEnd, end);
  }
  return tags ?? [];
}
