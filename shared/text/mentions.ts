import { once } from '../once.ts';
import { findSigned, SignedWords, type SignRules } from './signed-words.ts';

const SIGN = String.raw`(?:(?<![\w!#$%&*@＠/])|(?<=(?<![\w+~.-])rt))[@＠]`;
/** Only this ending is taken as part of a handle, since "@united.Thanks" is far more common than the others. */
const SERVER = String.raw`(?:[\w-]*\.bsky\.social)`;
/** An account of the fediverse, as `name@server`. */
const ADDRESS = String.raw`\w[\w.-]{0,63}@(?:[a-z\d-]{1,63}\.){1,8}[a-z][a-z\d-]{0,62}[a-z\d]`;
const GOES_ON = String.raw`[\w@＠\p{sc=Latin}\p{M}]|://`;
/** The usual word with a sign, which needs none of the rules above. */
const PLAIN_MENTION = /^@(\w{1,32})[.,;:!?)"']*$/;

const pattern = once(() => new RegExp(`${SIGN}(${ADDRESS}|\\w{1,32}${SERVER}?)(?!${GOES_ON})`, 'giu'));

export function normaliseHandle(handle: string): string {
  return handle.replace(/^[@＠]/, '').toLowerCase();
}

function addHandles(text: string, handles: string[]): void {
  for (const mention of text.match(pattern()) ?? []) handles.push(mention.slice(1).toLowerCase());
}

const MENTIONS: SignRules = { sign: '@', wideSign: '＠', plainWord: PLAIN_MENTION, addAll: addHandles };

/** The lower-cased handles that a text mentions, for a platform that gave no list of them. */
export function findMentions(text: string): string[] {
  return findSigned(MENTIONS, text);
}

export const mentionWords = new SignedWords('@', findMentions);
