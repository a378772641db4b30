import { byteFinder, findSigned, type SignRules } from './signed-words.ts';

/** Letters, marks, digits, and the joiners and in-word punctuation of Persian, Hebrew, Japanese, Tibetan and Catalan. */
const TAG_CHARACTER = String.raw`[\p{L}\p{M}\p{Nd}_\u200c\u200d\ua67e\u05be\u05f3\u05f4\uff5e\u301c\u309b\u309c\u30a0\u30fb\u3003\u0f0b\u0f0c\u00b7]`;
const LINK = String.raw`(?<![\w.-])(?:https?://|[a-z\d-]{1,63}(?:\.[a-z\d-]{1,63}){0,8}\.[a-z]{2,24}/)[!#-;=?-~]*`;
/** A variation selector is a mark, but it ends an emoji. After the sign it makes the keycap emoji. */
const SIGN = String.raw`(?:(?<!&|${TAG_CHARACTER})|(?<=[\ufe0e\ufe0f]))[#＃](?![\ufe0f\u20e3])`;
/** The usual word with a sign, which needs none of the rules above. */
const PLAIN_TAG = /^#([A-Za-z]\w*)[.,;:!?)"']*$/;

let patterns: { linkOrTag: RegExp; letter: RegExp } | undefined;

export function normaliseHashtag(tag: string): string {
  return tag.normalize('NFC').toLowerCase();
}

function addTags(text: string, tags: string[]): void {
  // Links are matched only so that their fragments are not.
  patterns ??= {
    linkOrTag: new RegExp(`${LINK}|${SIGN}(${TAG_CHARACTER}+)([#＃]|://)?`, 'giu'),
    letter: /[\p{L}\p{M}]/u,
  };
  const { linkOrTag, letter } = patterns;
  // `matchAll` would copy the pattern for every text.
  for (let match = linkOrTag.exec(text); match; match = linkOrTag.exec(text))
    if (match[1] && !match[2] && letter.test(match[1])) tags.push(normaliseHashtag(match[1]));
}

const HASHTAGS: SignRules = { sign: '#', wideSign: '＃', plainWord: PLAIN_TAG, addAll: addTags };

/** The normalised hashtags of a text whose platform gave no list, by the rules of twitter-text. */
export function findHashtags(text: string): string[] {
  return findSigned(HASHTAGS, text);
}

export const hashtagsIn = byteFinder('#', findHashtags);
