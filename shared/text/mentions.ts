const SIGN = String.raw`(?:(?<![\w!#$%&*@＠/])|(?<=(?<![\w+~.-])rt))[@＠]`;
/** Only this ending is taken as part of a handle, since "@united.Thanks" is far more common than the others. */
const SERVER = String.raw`(?:[\w-]*\.bsky\.social)`;
const GOES_ON = String.raw`[\w@＠\p{sc=Latin}\p{M}]|://`;

let pattern: RegExp | undefined;

export function normaliseHandle(handle: string): string {
  return handle.replace(/^[@＠]/, '').toLowerCase();
}

/** The lower-cased handles that a text mentions, for a platform that gave no list of them. */
export function findMentions(text: string): string[] {
  if (!text.includes('@') && !text.includes('＠')) return [];
  pattern ??= new RegExp(`${SIGN}(\\w{1,32}${SERVER}?)(?!${GOES_ON})`, 'giu');
  return text.match(pattern)?.map((mention) => mention.slice(1).toLowerCase()) ?? [];
}
