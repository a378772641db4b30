import type { BatchMemory } from '../memory.ts';
import { IN_PAIRS, IN_WORDS } from './codes.ts';
import { foldText, hasDotlessI } from './folding.ts';
import type { WordKernels } from './kernels.ts';
import { elidedArticlesOf, fillersOf, listLanguage, stopWordsOf } from './lists.ts';

const SLOT_BYTES = 16;
const EVERYWHERE = IN_PAIRS | IN_WORDS;

/** What cutting needs to know of a language. The tables are addresses, and zero is none. */
export interface Language {
  readonly code: string;
  readonly hasDotlessI: boolean;
  readonly stopWords: number;
  readonly articles: number;
}

/** Puts each language's lists into a batch's memory, when it is first met. */
export class Languages {
  private readonly bySpelling = new Map<number, Language>();
  private readonly byList = new Map<string, Language>();
  private readonly ownTable: number | undefined;

  constructor(
    private readonly memory: BatchMemory,
    ownStopWords?: readonly string[],
  ) {
    // One list serves all languages, so an `I` in it stands for both of its lower cases.
    const folded = ownStopWords?.flatMap((word) => [foldText(word), foldText(word, 'tr')]);
    this.ownTable = folded && this.table([...new Set(folded)]);
  }

  /** The language whose code lies between these addresses. */
  at(start: number, end: number): Language {
    const { bytes } = this.memory;
    // A number is far cheaper to make than a string. Only long codes can share one, and none of those has a list.
    let spelling = 0;
    for (let at = start; at < end; at++) spelling = (spelling << 8) | bytes[at]!;
    let language = this.bySpelling.get(spelling);
    if (!language) {
      language = this.named(bytes.toString('utf8', start, end));
      this.bySpelling.set(spelling, language);
    }
    return language;
  }

  private named(given: string): Language {
    const code = hasDotlessI(given) ? given : listLanguage(given);
    let language = this.byList.get(code);
    if (!language) {
      const list = listLanguage(code);
      const articles = elidedArticlesOf(code);
      language = {
        code,
        hasDotlessI: hasDotlessI(code),
        stopWords: this.ownTable ?? this.table(stopWordsOf(list), fillersOf(list)),
        articles: articles.length > 0 ? this.table(articles) : 0,
      };
      this.byList.set(code, language);
    }
    return language;
  }

  /** Makes a table of `assembly/batch/word-table.ts`. */
  private table(words: string[], fillers: string[] = []): number {
    const { memory } = this;
    const all = [...words, ...fillers];
    // A short list is given much room, so that nearly every look-up ends at its first slot.
    const slots = Math.max(2048, 2 ** Math.ceil(Math.log2(all.length * 2)));
    const table = memory.keep((1 + slots) * SLOT_BYTES);
    memory.words[table / 4] = slots - 1;
    let start = memory.keep(Buffer.byteLength(all.join('')));
    for (const [index, word] of all.entries()) {
      const end = start + memory.bytes.write(word, start);
      if (word) memory.kernels<WordKernels>().addWord(table, start, end, index < words.length ? EVERYWHERE : IN_WORDS);
      start = end;
    }
    return table;
  }
}
