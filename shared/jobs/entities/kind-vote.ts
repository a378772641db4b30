// Each mention votes for a kind, and a name is ranked under the kind that wins. So its count is never divided, and
// a mention that shows nothing gains from those that do.
import type { Kind, Mention } from './mention.ts';

/** With this, a good sign in one mention outweighs twenty mentions that show nothing. */
const EVIDENCE_FACTOR = 4;
/** Of two kinds with equal votes, the earlier wins. */
const BALLOT: readonly Kind[] = ['PERSON', 'OTHER', 'ORGANIZATION', 'LOCATION'];

/** A mention without evidence has a small vote for OTHER, so that one stray cue cannot decide for a frequent name. */
export function voteWeight({ weight }: Mention): number {
  return EVIDENCE_FACTOR * weight || 1;
}

export function winnerOf(votes: readonly { kind: string; weight: number }[]): Kind {
  const weights = BALLOT.map(() => 0);
  for (const { kind, weight } of votes) weights[BALLOT.indexOf(kind as Kind)]! += weight;
  return BALLOT[weights.indexOf(Math.max(...weights))]!;
}
