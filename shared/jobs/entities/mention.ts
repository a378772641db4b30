import type { Entity } from './dictionary.ts';
import type { Span } from './span.ts';

export const KINDS = ['PERSON', 'LOCATION', 'ORGANIZATION', 'OTHER'] as const;
export type Kind = (typeof KINDS)[number];

/** What one mention says about its name's kind. The weight is a small whole number, and 0 without any evidence. */
export interface Guess {
  kind: Kind;
  weight: number;
}

/** One place where a text names an entity. */
export interface Mention extends Span, Guess {
  entity: Entity;
  /** Whether the entity is one of the dictionary's. */
  isKnown: boolean;
}

/** A dictionary's categories are any text. Those that name no kind, such as EVENT, are of the kind OTHER. */
export function kindOfCategory(category: string): Kind {
  const name = category.toUpperCase().replace('ORGANISATION', 'ORGANIZATION');
  return KINDS.find((kind) => kind === name) ?? 'OTHER';
}
