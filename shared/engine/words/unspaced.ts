// Thai, Japanese and Chinese are cut with the runtime's dictionaries, which WebAssembly does not have.
import type { BatchMemory } from '../memory.ts';
import { IN_PAIRS, IN_WORDS, PIECE_SIZE } from './codes.ts';
import type { WordKernels } from './kernels.ts';
import type { Language } from './languages.ts';
import { stopWordsOf } from './lists.ts';

const KANA = '\\u3041-\\u3096\\u30a1-\\u30fa\\uff66-\\uff9d';
const HAS_KANA = new RegExp(`[${KANA}]`);
const HAS_THAI = /[\u0e01-\u0e4e]/;
/** The segmenter cuts the endings of Japanese verbs into such syllables. */
const LONE_KANA = new RegExp(`^[${KANA}ー]$`);
/** Two hiragana are nearly always a particle, or the ending of a verb. */
const TWO_HIRAGANA = /^[\u3041-\u3096ー]{2}$/;
/** The segmenter's time grows with the square of a text's length, so it is given a long run in parts. */
const PART = /.{1,1000}/gsu;

let segmenter: Intl.Segmenter | undefined;
const scriptStopWords = new Map<string, Set<string>>();

/** A post's language is often missing or wrong, but its script tells which list fits. */
function stopWordsByScript(text: string, language: string): Set<string> {
  const isJapanese = language === 'ja' || (language !== 'zh' && HAS_KANA.test(text));
  const code = HAS_THAI.test(text) ? 'th' : isJapanese ? 'ja' : 'zh';
  if (!scriptStopWords.has(code)) scriptStopWords.set(code, new Set(stopWordsOf(code)));
  return scriptStopWords.get(code)!;
}

function flagsOf(word: string, stopWords: Set<string> | undefined): number {
  if (!stopWords) return IN_PAIRS | IN_WORDS;
  if (stopWords.has(word) || LONE_KANA.test(word)) return 0;
  return TWO_HIRAGANA.test(word) ? IN_PAIRS : IN_PAIRS | IN_WORDS;
}

/** Cuts the runs of one text, each into its own piece and the spare ones after it. `runs` index `memory.words`. */
export function cutRuns(memory: BatchMemory, runs: number[], language: Language, usesLists: boolean): void {
  segmenter ??= new Intl.Segmenter('en', { granularity: 'word' });
  const { bytes, words } = memory;
  const { flagsOfWord } = memory.kernels<WordKernels>();
  const texts = runs.map((piece) => bytes.toString('utf8', words[piece + 1], words[piece + 2]));
  const stopWords = usesLists ? stopWordsByScript(texts.join(''), language.code) : undefined;
  for (const [index, text] of texts.entries()) {
    let piece = runs[index]!;
    let start = words[piece + 1]!;
    for (const part of text.match(PART)!) {
      for (const { segment, isWordLike } of segmenter.segment(part)) {
        const end = start + Buffer.byteLength(segment);
        words[piece + 1] = start;
        words[piece + 2] = end;
        words[piece + 3] = isWordLike ? flagsOf(segment, stopWords) & ~flagsOfWord(language.stopWords, start, end) : 0;
        piece += PIECE_SIZE;
        start = end;
      }
    }
  }
}
