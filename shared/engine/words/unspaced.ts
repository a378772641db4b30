// Thai, Japanese and Chinese are cut with the runtime's dictionaries, which WebAssembly does not have.
import { once } from '../../once.ts';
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
/** Each text is costly to the segmenter, so runs go to it as the lines of one, until that has this length. */
const JOINED_LENGTH = 80;

export interface UnspacedText {
  /** The places of its runs in `memory.words`. */
  pieces: number[];
  language: Language;
}

interface Run {
  piece: number;
  text: string;
  stopWordTable: number;
  scriptStopWords: Set<string> | undefined;
}

const wordSegmenter = once(() => new Intl.Segmenter('en', { granularity: 'word' }));
const stopWordSets = new Map<string, Set<string>>();

/** A post's language is often missing or wrong, but its script tells which list fits. */
function stopWordsByScript(text: string, language: string): Set<string> {
  const isJapanese = language === 'ja' || (language !== 'zh' && HAS_KANA.test(text));
  const code = HAS_THAI.test(text) ? 'th' : isJapanese ? 'ja' : 'zh';
  if (!stopWordSets.has(code)) stopWordSets.set(code, new Set(stopWordsOf(code)));
  return stopWordSets.get(code)!;
}

function flagsOf(word: string, stopWords: Set<string> | undefined): number {
  if (!stopWords) return IN_PAIRS | IN_WORDS;
  if (stopWords.has(word) || LONE_KANA.test(word)) return 0;
  return TWO_HIRAGANA.test(word) ? IN_PAIRS : IN_PAIRS | IN_WORDS;
}

function runsOf(memory: BatchMemory, { pieces, language }: UnspacedText, usesLists: boolean): Run[] {
  const { bytes, words } = memory;
  const texts = pieces.map((piece) => bytes.toString('utf8', words[piece + 1], words[piece + 2]));
  const scriptStopWords = usesLists ? stopWordsByScript(texts.join(''), language.code) : undefined;
  return pieces.map((piece, at) => ({ piece, text: texts[at]!, stopWordTable: language.stopWords, scriptStopWords }));
}

/** Writes a run's words over its piece and the spare ones after it. It starts at `at` in the text of `segments`. */
function putWords(memory: BatchMemory, run: Run, segments: Intl.Segments, at: number): void {
  const { words } = memory;
  const { flagsOfWord } = memory.kernels<WordKernels>();
  let start = words[run.piece + 1]!;
  // Asking for each segment is faster than the iterator.
  for (let piece = run.piece, runEnd = at + run.text.length; at < runEnd; piece += PIECE_SIZE) {
    const { segment, isWordLike } = segments.containing(at)!;
    const end = start + Buffer.byteLength(segment);
    const flags = isWordLike ? flagsOf(segment, run.scriptStopWords) : 0;
    words[piece + 1] = start;
    words[piece + 2] = end;
    words[piece + 3] = flags & ~flagsOfWord(run.stopWordTable, start, end);
    start = end;
    at += segment.length;
  }
}

export function cutRuns(memory: BatchMemory, texts: UnspacedText[], usesLists: boolean): void {
  const segmenter = wordSegmenter();
  const runs = texts.flatMap((text) => runsOf(memory, text, usesLists));
  for (let first = 0, next = 0; first < runs.length; ) {
    let joined = '';
    while (next < runs.length && joined.length < JOINED_LENGTH) joined += `${runs[next++]!.text}\n`;
    const segments = segmenter.segment(joined);
    for (let at = 0; first < next; at += runs[first++]!.text.length + 1) putWords(memory, runs[first]!, segments, at);
  }
}
