import type { EntityFinder } from '../shared/jobs/entities/finder.ts';
import { voteWeight, winnerOf } from '../shared/jobs/entities/kind-vote.ts';
import type { Kind } from '../shared/jobs/entities/mention.ts';
import type { Span } from '../shared/jobs/entities/span.ts';

export interface Labelled extends Span {
  kind: Kind;
}

export interface Sentence {
  /** Its tokens, joined by spaces. */
  text: string;
  names: Labelled[];
}

const KIND_OF_TYPE: Record<string, Kind> = { PER: 'PERSON', LOC: 'LOCATION', ORG: 'ORGANIZATION' };

/** Reads a CoNLL file: a token a line, its IOB tag last, and a blank line after each sentence. */
export function parseConll(file: string): Sentence[] {
  const blocks = file.split(/\n\s*\n/).filter((block) => block.trim() !== '' && !block.startsWith('-DOCSTART-'));
  const isNumbered = blocks.every((block) => /^\s*[01]\s/.test(block));
  return blocks.map((block) => {
    const names: Labelled[] = [];
    let text = '';
    let previousType: string | undefined;
    for (const line of block.trim().split('\n')) {
      const columns = line.trim().split(/\s+/);
      // Some files number their tokens.
      const token = columns[isNumbered ? 1 : 0];
      const [, position, type] = /^([BI])-(.+)/.exec(columns.at(-1)!) ?? [];
      const start = text === '' ? 0 : text.length + 1;
      text = text.padEnd(start) + token;
      if (position === 'I' && type === previousType) names.at(-1)!.end = text.length;
      else if (type)
        names.push({ start, end: text.length, kind: KIND_OF_TYPE[type.slice(0, 3).toUpperCase()] ?? 'OTHER' });
      previousType = type;
    }
    return { text, names };
  });
}

/** The names of each sentence, with the one kind that a run over all of the sentences would give each name. */
export function label(find: EntityFinder, sentences: readonly Sentence[]): Labelled[][] {
  const mentions = sentences.map(({ text }) => find(text).mentions);
  const votes = new Map<string, { kind: Kind; weight: number }[]>();
  for (const mention of mentions.flat()) {
    const { label } = mention.entity;
    votes.set(label, [...(votes.get(label) ?? []), { kind: mention.kind, weight: voteWeight(mention) }]);
  }
  return mentions.map((found) =>
    found.map(({ start, end, entity }) => ({ start, end, kind: winnerOf(votes.get(entity.label)!) })),
  );
}

/** A name is right only if both of its ends are. With `kinds`, only names of those kinds count, and must agree in kind. */
export function score(found: readonly Labelled[][], sentences: readonly Sentence[], kinds?: readonly Kind[]) {
  const keys = (names: readonly Labelled[]) =>
    names
      .filter(({ kind }) => kinds?.includes(kind) ?? true)
      .map(({ start, end, kind }) => `${start} ${end} ${kinds && kind}`);
  let [right, foundCount, labelled] = [0, 0, 0];
  for (const [index, { names }] of sentences.entries()) {
    const [ours, theirs] = [keys(found[index]!), keys(names)];
    right += ours.filter((key) => theirs.includes(key)).length;
    foundCount += ours.length;
    labelled += theirs.length;
  }
  return { precision: right / foundCount, recall: right / labelled, f1: (2 * right) / (foundCount + labelled) };
}
