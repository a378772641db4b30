// Each mention votes for a kind, and a name is ranked under the kind that wins. So its count is never divided, and
// a mention that shows nothing gains from those that do.
import { EntryView } from '../../tally/entry.ts';
import { KeyBuilder } from '../../tally/key.ts';
import { Tally } from '../../tally/tally.ts';
import type { Kind, Mention } from './mention.ts';

/** A vote's first two parts name what it is about: the period, if there is one, and the entity. */
export const VOTE_SUBJECT_PARTS = 2;
/** With this, a good sign in one mention outweighs twenty mentions that show nothing. */
const EVIDENCE_FACTOR = 4;
/** Of two kinds with equal votes, the earlier wins. */
const BALLOT: readonly Kind[] = ['PERSON', 'OTHER', 'ORGANIZATION', 'LOCATION'];
const ZERO = 0x30;

/** A mention without evidence has a small vote for OTHER, so that one stray cue cannot decide for a frequent name. */
export function voteKey({ entity, kind, weight }: Mention): string[] {
  // The first part is empty until `--by` adds the period to it. The last is one number for the kind and the weight.
  return ['', entity.label, String((EVIDENCE_FACTOR * weight || 1) * BALLOT.length + BALLOT.indexOf(kind))];
}

/** From votes to the keys of the ranking, (kind, entity), each with all of that entity's mentions. */
export function countVotes(votes: Tally): Tally {
  const [subjects, ranked, view, key] = [new Tally(), new Tally(), new EntryView(), new KeyBuilder()];
  // Each subject has a row of `weights`, found by its entry number. Its key is shorter than those of its votes.
  const rowOf = new Int32Array((votes.entryNumbers().at(-1) ?? 0) + 1);
  const weights = new Float64Array(votes.size * BALLOT.length);
  for (const entry of votes.entryNumbers()) {
    const { bytes, data, keyStart, keyEnd, count } = votes.view(entry, view);
    const [subjectEnd, row] = [view.endOfParts(VOTE_SUBJECT_PARTS), subjects.size];
    const subject = subjects.addEncoded(data, keyStart, subjectEnd, count);
    if (subjects.size > row) rowOf[subject] = row * BALLOT.length;
    let vote = 0;
    for (let at = subjectEnd + 1; at < keyEnd; at++) vote = 10 * vote + bytes[at]! - ZERO;
    weights[rowOf[subject]! + (vote % BALLOT.length)]! += count * Math.floor(vote / BALLOT.length);
  }
  for (const subject of subjects.entryNumbers()) {
    const { bytes, keyStart, keyEnd, count } = subjects.view(subject, view);
    const row = rowOf[subject]!;
    let winner = 0;
    for (let kind = 1; kind < BALLOT.length; kind++) if (weights[row + kind]! > weights[row + winner]!) winner = kind;
    key.set([BALLOT[winner]!]).appendBytes(bytes, keyStart, keyEnd);
    ranked.addEncoded(key.data, 0, key.length, count);
  }
  return ranked;
}
