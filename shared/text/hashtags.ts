import { once } from '../once.ts';
import { findSigned, SignedWords, type SignRules } from './signed-words.ts';

/** Letters, marks, digits, and the joiners and in-word punctuation of Persian, Hebrew, Japanese, Tibetan and Catalan. */
const TAG_CHARACTER = String.raw`[\p{L}\p{M}\p{Nd}_\u200c\u200d\ua67e\u05be\u05f3\u05f4\uff5e\u301c\u309b\u309c\u30a0\u30fb\u3003\u0f0b\u0f0c\u00b7]`;
const LINK = String.raw`(?<![\w.-])(?:https?://|[a-z\d-]{1,63}(?:\.[a-z\d-]{1,63}){0,8}\.[a-z]{2,24}/)[!#-;=?-~]*`;
/** A variation selector is a mark, but it ends an emoji. After the sign it makes the keycap emoji. */
const SIGN = String.raw`(?:(?<!&|${TAG_CHARACTER})|(?<=[\ufe0e\ufe0f]))[#＃](?![\ufe0f\u20e3])`;
/** Weibo's topics have a sign at both ends, and need no space around them. Japanese writers only join their hashtags. */
const CHINESE_TOPIC = String.raw`(?=[^\s#]{0,63}\p{sc=Han})[^\s#\p{sc=Hiragana}\p{sc=Katakana}]{1,64}(?=#)`;
/** After a full stop, as in `so...#late#`, it is an English writer's stray sign, which makes no hashtag on Twitter. */
const OTHER_TOPIC = String.raw`(?<!\.#)\w{1,64}(?=#(?:\p{sc=Han}|(?!${TAG_CHARACTER}|#)))`;
const TOPIC_WORD = String.raw`[^\s#/。！？；\p{sc=Hiragana}\p{sc=Katakana}]{1,32}`;
/** Only in a Chinese text, since `#late again, flight# 12` looks the same. `C#` closes nothing. */
const SPACED_TOPIC = String.raw`(?:${TOPIC_WORD} ){1,7}${TOPIC_WORD}(?<![^a-z][cf])(?=#(?!\w))`;
/** A sign that may close a topic which an earlier word opened. */
const CLOSING_SIGN = /[^\0- ]#/;
/** The usual word with a sign, which needs none of the rules above. */
const PLAIN_TAG = /^#([A-Za-z]\w*)[.,;:!?)"']*$/;

const patterns = once(() => ({
  usual: linkOrTagWith(CHINESE_TOPIC, OTHER_TOPIC),
  chinese: linkOrTagWith(CHINESE_TOPIC, OTHER_TOPIC, SPACED_TOPIC),
  han: /\p{sc=Han}/u,
  letter: /[\p{L}\p{M}]/u,
}));

/** Links are matched only so that their fragments are not. */
function linkOrTagWith(...topics: string[]): RegExp {
  const topic = String.raw`(?<![\w&])#(?![\ufe0f\u20e3])(${topics.join('|')})#`;
  return new RegExp(`${LINK}|${topic}|${SIGN}(${TAG_CHARACTER}+)([#＃]|://)?`, 'giu');
}

export function normaliseHashtag(tag: string): string {
  // The lower case of `İ` is an `i` with a second dot.
  return tag.normalize('NFC').toLowerCase().replaceAll('i\u0307', 'i');
}

/** An item of a platform's list, which some write with its sign. */
export function listedHashtag(tag: string): string {
  return normaliseHashtag(tag.replace(/^[#＃]/, ''));
}

function addTags(text: string, tags: string[]): void {
  const { usual, chinese, han, letter } = patterns();
  const linkOrTag = han.test(text) ? chinese : usual;
  // `matchAll` would copy the pattern for every text.
  for (let match = linkOrTag.exec(text); match; match = linkOrTag.exec(text)) {
    const tag = match[3] ? undefined : (match[1] ?? match[2]);
    if (tag && letter.test(tag)) tags.push(normaliseHashtag(tag));
  }
}

const HASHTAGS: SignRules = {
  sign: '#',
  wideSign: '＃',
  plainWord: PLAIN_TAG,
  needsText: CLOSING_SIGN,
  addAll: addTags,
};

/** The normalised hashtags of a text whose platform gave no list, by the rules of twitter-text and of Weibo. */
export function findHashtags(text: string): string[] {
  return findSigned(HASHTAGS, text);
}

export const hashtagWords = new SignedWords('#', findHashtags, { needsText: CLOSING_SIGN });
