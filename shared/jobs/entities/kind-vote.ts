// Each mention votes for a kind, and a name is ranked under the kind that wins. So its count is never divided, and
// a mention that shows nothing gains from those that do.
import { Tally } from '../../tally/tally.ts';
import type { Mention } from './mention.ts';

/** A vote's first two parts name what it is about: the period, if there is one, and the entity. */
export const VOTE_SUBJECT_PARTS = 2;
/** With this, a good sign in one mention outweighs twenty mentions that show nothing. */
const EVIDENCE_FACTOR = 4;
const WEIGHT_DIGITS = 16;

/** A mention without evidence has a small vote for OTHER, so that one stray cue cannot decide for a frequent name. */
export function voteKey({ entity, kind, weight }: Mention): string[] {
  // The first part is empty until `--by` adds the period to it.
  return ['', entity.label, kind, String(EVIDENCE_FACTOR * weight || 1)];
}

/** From votes to the keys of the ranking, (kind, entity), each with all of that entity's mentions. */
export function countVotes(votes: Tally): Tally {
  const [byEntity, byKind, ranked] = [new Tally(), new Tally(), new Tally()];
  for (const { key, count } of votes.entries()) {
    byEntity.add(key.slice(0, VOTE_SUBJECT_PARTS), count);
    byKind.add(key.slice(0, -1), count * Number(key.at(-1)));
  }
  // Of the labels offered for one key, a tally keeps the greatest.
  for (const { key, count: weight } of byKind.entries())
    byEntity.add(key.slice(0, VOTE_SUBJECT_PARTS), 0, [String(weight).padStart(WEIGHT_DIGITS, '0'), key.at(-1)!]);
  for (const { key, label, count } of byEntity.entries()) ranked.add([label[1]! + key[0]!, key[1]!], count);
  return ranked;
}
