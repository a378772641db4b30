import { STOP_WORD_LIST_NAMES } from './language-names.generated.ts';
import { WordSet } from './word-set.ts';

const lists = new Map<string, WordSet>();

/** A language's stop words, as words are compared. A language without a list has none. */
export function stopWordsOf(language: string): WordSet {
  let list = lists.get(language);
  if (!list) {
    const name = STOP_WORD_LIST_NAMES.get(language);
    // Loaded only now, since the package slows start-up.
    const words: string[] = name ? require('stopword')[name] : [];
    list = new WordSet(words.map((word) => word.normalize('NFC').toLowerCase()));
    lists.set(language, list);
  }
  return list;
}
