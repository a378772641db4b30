import type { Heuristic } from '../shared/jobs/entities/heuristics.ts';
import type { Span } from '../shared/jobs/entities/span.ts';

export interface Sentence {
  /** Its tokens, joined by spaces. */
  text: string;
  names: Span[];
}

/** Reads a CoNLL file: a token a line, its IOB tag last, and a blank line after each sentence. */
export function parseConll(file: string): Sentence[] {
  const blocks = file.split(/\n\s*\n/).filter((block) => block.trim() !== '' && !block.startsWith('-DOCSTART-'));
  return blocks.map((block) => {
    const names: Span[] = [];
    let text = '';
    let previousType: string | undefined;
    for (const line of block.trim().split('\n')) {
      const columns = line.trim().split(/\s+/);
      const [, position, type] = /^([BI])-(.+)/.exec(columns.at(-1)!) ?? [];
      const start = text === '' ? 0 : text.length + 1;
      text = text.padEnd(start) + columns[0];
      if (position === 'I' && type === previousType) names.at(-1)!.end = text.length;
      else if (type) names.push({ start, end: text.length });
      previousType = type;
    }
    return { text, names };
  });
}

/** A name is right only if both of its ends are. Types are not compared. */
export function score(heuristic: Heuristic, sentences: readonly Sentence[]) {
  let [right, found, labelled] = [0, 0, 0];
  for (const { text, names } of sentences) {
    const spans = heuristic(text);
    right += spans.filter((span) => names.some(({ start, end }) => start === span.start && end === span.end)).length;
    found += spans.length;
    labelled += names.length;
  }
  return { precision: right / found, recall: right / labelled, f1: (2 * right) / (found + labelled) };
}
