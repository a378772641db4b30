// `--unique` takes up to two rounds of tasks. In the first, mappers count every post and also note its place, and
// combiners find the places of the repeats. If there are any, the splits that hold them are mapped again without them.

import type { Post } from '../../records.ts';
import type { Pseudonyms } from '../../results/pseudonyms/pseudonyms.ts';
import { identityOf } from '../../selection/identity.ts';
import { readBytes } from '../../storage/objects.ts';
import type { Storage } from '../../storage/storage.ts';
import type { EntryView } from '../../tally/entry.ts';
import type { Tally } from '../../tally/tally.ts';
import type { Plan, Split } from '../types.ts';

/** Where a post is. It says nothing of the order of the inputs, so that a partial can be reused in any order. */
export interface Place {
  splitTag: string;
  piece: number;
  /** How many posts of the split come before it. */
  ordinal: number;
}

/** 66 bits of a split's id, in few characters, since there is a copy for every post. */
export function splitTag(id: string): string {
  return Buffer.from(id, 'hex').toString('base64url').slice(0, 11);
}

export function parsePlace(text: string): Place {
  const [tag = '', piece, ordinal] = text.split('.');
  return { splitTag: tag, piece: Number(piece), ordinal: Number(ordinal) };
}

/** A key of the places is a post's identity, and then its place. */
export function identityEnd(key: EntryView): number {
  return key.endBeforeLastPart();
}

export function findsRepeats({ request, firstRound }: Plan): boolean {
  return Boolean(request.unique) && !firstRound;
}

/** Is shown every post of a split, in order, and says whether to leave it out. */
export type RepeatFilter = (post: Post, piece: number) => boolean;

/** In the first round, it leaves out nothing, and adds (identity, place) to `places`. */
export async function repeatFilter(
  storage: Storage,
  { id, repeats }: Split,
  places: Tally | undefined,
  pseudonyms?: Pseudonyms,
): Promise<RepeatFilter | undefined> {
  let seen = 0;
  if (repeats) {
    const bits = await readBytes(storage, repeats.location, repeats);
    return () => {
      const ordinal = seen++;
      return ((bits[ordinal >>> 3] ?? 0) & (1 << (ordinal & 7))) !== 0;
    };
  }
  if (!places) return undefined;
  const tag = splitTag(id);
  return (post, piece) => {
    const ordinal = seen++;
    if (!post.id && !post.identity) return false;
    // The places are stored, and an identity names an account.
    const key = pseudonyms ? [pseudonyms.digest(JSON.stringify(identityOf(post)))] : identityOf(post);
    key.push(`${tag}.${piece}.${ordinal}`);
    places.add(key);
    return false;
  };
}
