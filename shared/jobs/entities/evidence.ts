import type { Cue } from './cues.ts';
import type { Kind } from './mention.ts';

/**
 * A sign of a kind, and its weight. A hint weighs about 2, a good sign 5, and one that seldom misleads 10.
 * A negative weight speaks against the kind.
 */
export type Rule<Subject> = readonly [kind: Kind, weight: number, applies: (subject: Subject) => unknown];

const KIND_OF_NOUN: Partial<Record<Cue, Kind>> = { organization: 'ORGANIZATION', place: 'LOCATION', other: 'OTHER' };

export function kindOfNoun(cues: readonly Cue[]): Kind | undefined {
  return cues.map((cue) => KIND_OF_NOUN[cue]).find(Boolean);
}

/** The same rule for each kind that a noun can stand for. */
export function nounRules<Subject>(weight: number, kindIn: (subject: Subject) => Kind | undefined): Rule<Subject>[] {
  return Object.values(KIND_OF_NOUN).map((kind) => [kind, weight, (subject) => kindIn(subject) === kind]);
}
