import { unknownEntity } from './dictionary.ts';
import type { Mention } from './mention.ts';
import { remembering } from './remembering.ts';
import { termOf } from './terms.ts';

/** A mere hint that a name is a person's is too little to take mentions from another name. */
const MIN_PERSON_WEIGHT = 3;

function spellingOf({ start, end }: Mention, text: string): string {
  return termOf(text.slice(start, end)).lower;
}

/** For "Ursula von der Leyen": "von der leyen", "der leyen" and "leyen". */
const endingsOf = remembering((name) => {
  const words = name.split(/\s/);
  return words.slice(1).map((_, index) => words.slice(index + 1).join(' '));
});

/** "They live in Washington" is about no George Washington. */
function isUsedAsPlace({ start, kind }: Mention, text: string): boolean {
  if (kind !== 'LOCATION') return false;
  const [, before = ''] = /(\S+) $/.exec(text.slice(Math.max(0, start - 12), start)) ?? [];
  return termOf(before).cues.includes('locative');
}

/** Counts a bare surname for the one person of the text whose full name ends in it. */
export function joinSurnames(mentions: Mention[], text: string): Mention[] {
  const people = mentions.filter(({ kind, weight }) => kind === 'PERSON' && weight >= MIN_PERSON_WEIGHT);
  if (people.length === 0 || mentions.length < 2) return mentions;
  const endings = new Set(people.flatMap((person) => endingsOf(spellingOf(person, text))));
  const bearers = new Map<string, Mention[]>();
  for (const person of people) {
    const name = spellingOf(person, text);
    // "García Márquez" is no second person beside "Gabriel García Márquez".
    if (endings.has(name)) continue;
    for (const ending of endingsOf(name)) {
      const others = bearers.get(ending) ?? [];
      // Two are enough to know that a surname is shared, but those of the dictionary are all needed.
      const isNew = !others.some(({ entity }) => entity.label === person.entity.label);
      if (isNew && (others.length < 2 || person.isKnown)) bearers.set(ending, [...others, person]);
    }
  }
  return mentions.map((mention) => {
    const candidates = bearers.get(spellingOf(mention, text));
    if (!candidates || isUsedAsPlace(mention, text)) return mention;
    const { start, end, entity } = mention;
    if (candidates.length === 1) return { ...candidates[0]!, start, end };
    if (!mention.isKnown || candidates.some((candidate) => candidate.entity === entity)) return mention;
    // The dictionary's bearer of this surname is not among the people of this text.
    return { ...mention, entity: unknownEntity(text.slice(start, end)), isKnown: false, kind: 'PERSON', weight: 1 };
  });
}
