import { codeUnitAt } from './code-units.ts';
import { UNDETERMINED } from './language.ts';
import { stopWordsOf } from './stop-words.ts';
import type { WordSet } from './word-set.ts';

/** Scripts that put no spaces between words: Thai, kana and Han. Ranges compile far faster than properties. */
const THAI = '\\u0e01-\\u0e3a\\u0e40-\\u0e4e';
const KANA = '\\u3041-\\u3096\\u30a1-\\u30fa\\uff66-\\uff9d';
const HAN = '\\u3400-\\u4dbf\\u4e00-\\u9fff\\uf900-\\ufaff\\u{20000}-\\u{323af}';
const UNSPACED = new RegExp(`[${THAI}${KANA}${HAN}]`, 'u');
const HAS_THAI = new RegExp(`[${THAI}]`);
const HAS_KANA = new RegExp(`[${KANA}]`);
/** The segmenter cuts the endings of Japanese verbs into such syllables. */
const LONE_KANA = new RegExp(`^[${KANA}ー]$`);

const WHITE_SPACE = /\p{White_Space}+/u;
const SENTENCE_MARKS = '.,!?';
const LINK_OR_MENTION = /https?:\/\/|^\p{P}*(?:www\.|[@＠][\p{L}\p{N}_])/u;
/** From the first character that is no punctuation to the last, with a hashtag's `#`. */
const WITHOUT_PUNCTUATION = /#?\P{P}(?:.*\P{P})?/su;
/** What must not be cut into words. Without spaces, these can stand in the middle of a token. */
const LINK_MENTION_OR_HASHTAG = /((?:https?:\/\/|www\.)[!-~]*|[@＠]\w+|[#＃][\p{L}\p{M}\p{N}_]+)/u;
/** The segmenter's time grows with the square of a text's length, so it is given a long one in parts. */
const SEGMENTER_PART = /.{1,1000}(?:\p{P}|$)|.{1,1000}/gsu;
/** Each call of the segmenter is costly too, so neighbouring tokens go to it as lines of one text, up to this length. */
const MAX_RUN_LENGTH = 200;

let segmenter: Intl.Segmenter | undefined;

/** A text as its words are compared. */
export function comparable(text: string): string {
  return text.normalize('NFC').toLowerCase();
}

function unspacedLanguage(text: string, language: string): string {
  if (HAS_THAI.test(text)) return 'th';
  return language === 'ja' || (language !== 'zh' && HAS_KANA.test(text)) ? 'ja' : 'zh';
}

function addSegments(text: string, words: string[]): void {
  segmenter ??= new Intl.Segmenter('en', { granularity: 'word' });
  for (const part of text.length <= MAX_RUN_LENGTH ? [text] : text.match(SEGMENTER_PART)!) {
    for (const { segment, isWordLike } of segmenter.segment(part))
      if (segment !== '\n') words.push(isWordLike && !LONE_KANA.test(segment) ? segment : '');
  }
}

function unspacedWords(token: string): string[] {
  const words: string[] = [];
  for (const [index, part] of token.split(LINK_MENTION_OR_HASHTAG).entries()) {
    if (index % 2 === 1) words.push(/^[#＃]/.test(part) ? `#${part.slice(1)}` : '');
    else if (part !== '') addSegments(part, words);
  }
  return words;
}

/** The usual letters of Latin, Cyrillic, Arabic and Korean. */
function isUsualLetter(code: number): boolean {
  if (code < 0x100) return (code >= 0x61 && code <= 0x7a) || (code >= 0xdf && code !== 0xf7);
  return (code >= 0x430 && code <= 0x45f) || (code >= 0x621 && code <= 0x64a) || (code >= 0xac00 && code <= 0xd7a3);
}

function spacedWord(token: string): string {
  const { length } = token;
  let letters = 0;
  while (letters < length && isUsualLetter(codeUnitAt(token, letters))) letters++;
  // Most tokens are letters from end to end, or up to one last mark, and need none of the slower patterns.
  if (letters === length) return token;
  if (letters === length - 1 && SENTENCE_MARKS.includes(token[letters]!) && token !== 'www.')
    return token.slice(0, letters);
  return LINK_OR_MENTION.test(token) ? '' : (WITHOUT_PUNCTUATION.exec(token)?.[0] ?? '');
}

/** The stop words of a post's language. Files without a language column are most often English. */
export function stopWordsFor(language: string): WordSet {
  return stopWordsOf(language === UNDETERMINED ? 'en' : language);
}

/**
 * A text's words in order, without their punctuation. An empty string stands for each link, mention
 * and stop word, so that the words on either side of it are not taken for neighbours.
 */
export function cleanWords(text: string, language: string, stops = stopWordsFor(language)): string[] {
  const isAllSpaced = !UNSPACED.test(text);
  const tokens = comparable(text).split(WHITE_SPACE);
  const words: string[] = [];
  for (let at = 0; at < tokens.length; ) {
    let run = tokens[at++]!;
    if (isAllSpaced || !UNSPACED.test(run)) {
      const word = spacedWord(run);
      words.push(stops.has(word) ? '' : word);
      continue;
    }
    while (at < tokens.length && run.length + tokens[at]!.length < MAX_RUN_LENGTH && UNSPACED.test(tokens[at]!))
      run += `\n${tokens[at++]}`;
    const scriptStops = stopWordsOf(unspacedLanguage(text, language));
    for (const word of unspacedWords(run)) words.push(stops.has(word) || scriptStops.has(word) ? '' : word);
  }
  return words;
}
