import { type Cue, cuesOf } from './cues.ts';
import { kindOfNoun } from './evidence.ts';
import { traitsOf } from './gazetteer.ts';
import { keyOf } from './gazetteer-format.ts';
import type { Kind } from './mention.ts';
import { remembering } from './remembering.ts';

/** What is known of a word from its spelling alone. */
export interface Term {
  lower: string;
  key: string;
  traits: number;
  cues: readonly Cue[];
  /** The kind of thing that it stands for, if it is a noun such as "bank" or "river". */
  nounKind: Kind | undefined;
  isAcronym: boolean;
  /** As in "PayPal" and "iPhone". */
  hasInnerCapital: boolean;
}

export const termOf = remembering((spelling): Term => {
  const key = keyOf(spelling);
  const cues = cuesOf(key);
  return {
    lower: spelling.toLowerCase(),
    key,
    traits: traitsOf(key),
    cues,
    nounKind: kindOfNoun(cues),
    isAcronym: spelling.length > 1 && spelling === spelling.toUpperCase(),
    hasInnerCapital: /[a-z][A-Z]/.test(spelling),
  };
});
