import { once } from '../once.ts';
import { UNDETERMINED } from './language.ts';

/** Gives a text's language code, or `und`. */
export type LanguageDetector = (text: string) => string;

/** The library reads only the start of a text, so the rest need not be cleaned. */
const MAX_CHARACTERS = 2000;
/** Links, handles, hashtags and the mark of a retweet say nothing of the language around them. */
const notProse = once(() => /^RT(?= @)|(?:https?:\/\/|www\.)\S+|[@＠][\w.@-]+|[#＃][\p{L}\p{M}\p{N}_]+/gu);

/** Loads ELD with its smallest model: the larger ones gain two points on tweets, for four times the memory. */
export async function loadLanguageDetector(): Promise<LanguageDetector> {
  const { eld } = await import('eld/extrasmall');
  return (text) => {
    const result = eld.detect(text.slice(0, MAX_CHARACTERS).normalize('NFKC').replace(notProse(), ' '));
    // With no least score, which ELD's types omit, this refuses only a word or so, and a tie between two languages.
    if (!(result.isReliable as (leastScore: number) => boolean)(0)) return UNDETERMINED;
    // ELD has one model for Malay and Indonesian. Most such posts are Indonesian, and Twitter labels both as that.
    return result.language === 'ms' ? 'id' : result.language;
  };
}
