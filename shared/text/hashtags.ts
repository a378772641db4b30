const HASHTAG = /(?<![&\p{L}\p{M}\p{Nd}_])[#＃]([\p{L}\p{M}\p{Nd}_]*[\p{L}\p{M}][\p{L}\p{M}\p{Nd}_]*)/gu;

export function normaliseHashtag(tag: string): string {
  return tag.normalize('NFC').toLowerCase();
}

/** The normalised hashtags of a text whose platform gave no list. */
export function findHashtags(text: string): string[] {
  return Array.from(text.matchAll(HASHTAG), ([, tag = '']) => normaliseHashtag(tag));
}
