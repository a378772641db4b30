import { once } from '../../once.ts';
import { type Column, type Shape, simplified } from './column.ts';
import { isEmpty, textOf } from './values.ts';

const MIN_CELLS = 3;
const MIN_WORDS = 4;
/** The only column, as in a plain list of strings, has just to be more than names. */
const MIN_WORDS_ALONE = 2.5;
/** The prose must have this many times the words of any other column. */
const MIN_LEAD = 2;
const MAX_LISTED_COLUMNS = 30;
const MAX_SHOWN_LENGTH = 30;

/** Scripts without spaces have about two characters to a word. */
const word = once(
  () =>
    /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]{1,2}|\p{sc=Thai}{1,4}|(?<!\S)[#@"'(]?\p{L}[\p{L}\p{M}'’]*(?![\w/])/gu,
);

export function wordCount(text: string): number {
  return text.match(word())?.length ?? 0;
}

function textsIn<R>(column: Column<R>, { sample }: Shape<R>): string[] {
  return sample.map((record) => textOf(column.read(record))).filter((text) => !isEmpty(text));
}

/** A table of accounts has prose too, but a biography is no post. */
function isBiography<R>({ name }: Column<R>, shape: Shape<R>): boolean {
  const hasFollowers = () => shape.list().some((column) => /follower/i.test(column.name));
  return /bio(?:graphy)?$/.test(simplified(name)) || (/(?:description|note)$/i.test(name) && hasFollowers());
}

/** The one column that clearly holds the prose: several words in a cell, seldom the same, and no rival near. */
export function proseColumn<R>(shape: Shape<R>): Column<R> | undefined {
  if (shape.sample.length < MIN_CELLS) return undefined;
  const [best, second] = shape
    .list()
    .filter((column) => !isBiography(column, shape))
    .map((column) => {
      const different = [...new Set(textsIn(column, shape))];
      const words = different.reduce((sum, text) => sum + wordCount(text), 0);
      return { column, words, cells: different.length };
    })
    .sort((a, b) => b.words - a.words);
  if (!best || best.cells < Math.max(MIN_CELLS, shape.sample.length / 4)) return undefined;
  return best.words >= best.cells * (second ? MIN_WORDS : MIN_WORDS_ALONE) &&
    best.words >= (second?.words ?? 0) * MIN_LEAD
    ? best.column
    : undefined;
}

/** Each column with one of its values, as `id ("7"), said ("good morning")`. */
export function describeColumns<R>(shape: Shape<R>): string {
  const columns = shape.list();
  const shown = columns.slice(0, MAX_LISTED_COLUMNS).map((column) => {
    const [value] = textsIn(column, shape);
    const cut =
      value && value.length > MAX_SHOWN_LENGTH ? `${value.slice(0, MAX_SHOWN_LENGTH).toWellFormed()}…` : value;
    return `${column.name.slice(0, 60) || '(no name)'}${cut ? ` (${JSON.stringify(cut)})` : ''}`;
  });
  return shown.join(', ') + (columns.length > shown.length ? ` and ${columns.length - shown.length} more` : '');
}

/** Whether naming a text column could help: some column holds words. */
export function holdsWords<R>(shape: Shape<R>): boolean {
  return shape.list().some((column) => textsIn(column, shape).some((text) => text.search(word()) >= 0));
}
