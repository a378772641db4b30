import { termFinder } from '../../shared/selection/terms.ts';

/** One use of a term, with the words around it. */
export interface KeywordInContext {
  before: string;
  term: string;
  after: string;
}

/** The least number in `[low, high]` that passes a test which all greater ones pass, or `high + 1`. */
function firstPassing(low: number, high: number, passes: (number: number) => boolean): number {
  while (low <= high) {
    const middle = (low + high) >>> 1;
    if (passes(middle)) high = middle - 1;
    else low = middle + 1;
  }
  return low;
}

/**
 * Gives what finds every use of the terms in a text. Terms are matched in folded text, whose positions are not those of
 * the text as written. So a use is the shortest run of whole words that the selection's own test accepts.
 */
export function concordance(terms: readonly string[], wordsAround: number): (text: string) => KeywordInContext[] {
  const holdsTerm = termFinder(terms);
  const segmenter = new Intl.Segmenter('en', { granularity: 'word' });
  return (text) => {
    const segments = [...segmenter.segment(text)];
    const startOf = (segment: number) => segments[segment]?.index ?? text.length;
    const between = (from: number, to: number) => text.slice(startOf(from), startOf(to));
    const words = segments.flatMap(({ isWordLike }, index) => (isWordLike ? index : []));
    const uses: KeywordInContext[] = [];
    for (let from = 0; holdsTerm(between(from, segments.length)); ) {
      const end = firstPassing(from + 1, segments.length, (to) => holdsTerm(between(from, to)));
      const start = firstPassing(from, end, (at) => !holdsTerm(between(at, end))) - 1;
      const [earlier, later] = [words.filter((word) => word < start), words.filter((word) => word >= end)];
      uses.push({
        before: between(earlier.length > wordsAround ? earlier.at(-wordsAround)! : 0, start),
        term: between(start, end),
        after: between(end, later.length > wordsAround ? later[wordsAround - 1]! + 1 : segments.length),
      });
      from = end;
    }
    return uses;
  };
}
