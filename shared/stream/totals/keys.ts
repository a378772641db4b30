import type { EntryView } from '../../tally/entry.ts';
import { KeyBuilder } from '../../tally/key.ts';

export const TOTAL_KINDS = ['hashtags', 'users'] as const;
export type TotalKind = (typeof TOTAL_KINDS)[number];

const SIGNS = { hashtags: '#', users: '@' };

/** A total's key is a group, such as `#:es`, and a hashtag or an account. The group of all languages is the bare sign. */
export function groupOf(kind: TotalKind, language?: string): string {
  return language === undefined ? SIGNS[kind] : `${SIGNS[kind]}:${language}`;
}

export function languageOf(group: string): string {
  return group.slice(2);
}

export function isHashtag({ bytes, keyStart }: EntryView): boolean {
  return bytes[keyStart] === SIGNS.hashtags.charCodeAt(0);
}

/** The bytes of a key. Those that this file returns hold until its next call. */
export type KeyBytes = Pick<EntryView, 'data' | 'keyStart' | 'keyEnd'>;

const builder = new KeyBuilder();

/** The key under which an entry counts in the ranking of all languages together. */
export function keyInAllLanguages(view: EntryView): KeyBytes {
  builder.length = 0;
  builder.byte(view.bytes[view.keyStart]!).appendBytes(view.bytes, view.endOfParts(1), view.keyEnd);
  return { data: builder.data, keyStart: 0, keyEnd: builder.length };
}

/** Gives the key under which an entry counts in one group's ranking, or nothing if it does not count there. */
export function keysInGroup(group: string): (view: EntryView) => KeyBytes | undefined {
  const name = Buffer.from(group);
  if (name.length === 1) return (view) => (view.bytes[view.keyStart] === name[0] ? keyInAllLanguages(view) : undefined);
  return (view) => {
    if (view.endOfParts(1) - view.keyStart !== name.length) return undefined;
    return name.every((byte, index) => view.bytes[view.keyStart + index] === byte) ? view : undefined;
  };
}

/**
 * Where a total is stored. The group is left out, so that a key's totals in all languages lie together.
 * This is FNV-1a with a final mixing step. It is part of the stored format, and must never change.
 */
export function addressOf(view: EntryView): number {
  const { bytes, keyEnd } = view;
  let hash = 0x811c9dc5;
  for (let at = view.endOfParts(1) + 1; at < keyEnd; at++) hash = Math.imul(hash ^ bytes[at]!, 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  return (hash ^ (hash >>> 13)) >>> 0;
}

/** Also part of the stored format. */
export const BUCKETS = 256;

export function bucketAt(address: number): number {
  return address >>> 24;
}
