import { UNDETERMINED } from './language.ts';
import { stopWordsOf } from './stop-words.ts';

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
/** Most tokens are letters from end to end, and need none of the slower patterns. */
const PLAIN = /^[a-z\xe0-\xf6\xf8-\xff]*$/;
const LINK_OR_MENTION = /https?:\/\/|^\p{P}*(?:www\.|[@＠][\p{L}\p{N}_])/u;
/** From the first character that is no punctuation to the last, with a hashtag's `#`. */
const WITHOUT_PUNCTUATION = /#?\P{P}(?:.*\P{P})?/su;
/** What must not be cut into words. Without spaces, these can stand in the middle of a token. */
const LINK_MENTION_OR_HASHTAG = /((?:https?:\/\/|www\.)[!-~]*|[@＠]\w+|[#＃][\p{L}\p{M}\p{N}_]+)/u;
/** The segmenter's time grows with the square of a text's length, so it is given a long one in parts. */
const SEGMENTER_PART = /.{1,1000}(?:\p{P}|$)|.{1,1000}/gsu;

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
  for (const part of text.match(SEGMENTER_PART) ?? []) {
    for (const { segment, isWordLike } of segmenter.segment(part))
      words.push(isWordLike && !LONE_KANA.test(segment) ? segment : '');
  }
}

function unspacedWords(token: string): string[] {
  const words: string[] = [];
  for (const [index, part] of token.split(LINK_MENTION_OR_HASHTAG).entries()) {
    if (index % 2 === 0) addSegments(part, words);
    else words.push(/^[#＃]/.test(part) ? `#${part.slice(1)}` : '');
  }
  return words;
}

/**
 * A text's words in order, without their punctuation. An empty string stands for each link, mention
 * and stop word, so that the words on either side of it are not taken for neighbours.
 */
export function cleanWords(text: string, language: string): string[] {
  // Files without a language column are most often English.
  const stops = stopWordsOf(language === UNDETERMINED ? 'en' : language);
  const isAllSpaced = !UNSPACED.test(text);
  const words: string[] = [];
  for (const token of comparable(text).split(WHITE_SPACE)) {
    if (isAllSpaced || !UNSPACED.test(token)) {
      let word = token;
      if (!PLAIN.test(token)) word = LINK_OR_MENTION.test(token) ? '' : (WITHOUT_PUNCTUATION.exec(token)?.[0] ?? '');
      words.push(stops.has(word) ? '' : word);
      continue;
    }
    const scriptStops = stopWordsOf(unspacedLanguage(text, language));
    for (const word of unspacedWords(token)) words.push(stops.has(word) || scriptStops.has(word) ? '' : word);
  }
  return words;
}
