import { isUtf8 } from 'node:buffer';
import { isQuotedString, unescaped, unquoted } from './python-literal.ts';

/** A way in which the text of a column was escaped when it was saved. */
export interface Escaping {
  /** Completes "the column holds …". */
  readonly what: string;
  undo(cell: string): string;
}

/** One odd cell is something that its author typed. */
const MIN_EVIDENCE = 2;
/** A few cells of a column may have been cut or mended by hand. */
const MIN_QUOTED_SHARE = 0.9;

const BYTES: Escaping = {
  what: "Python bytes, as b'…'",
  // A text that was cut has lost its closing mark.
  undo: (cell) =>
    /^b['"]/.test(cell) ? unquoted(cell.length > 2 && cell.endsWith(cell[1]!) ? cell : `${cell}'`) : cell,
};
const QUOTED: Escaping = {
  what: 'strings as JSON or Python writes them, in quotation marks',
  undo: (cell) => (isQuotedString(cell) ? unquoted(cell) : cell),
};
const BACKSLASHES: Escaping = { what: 'backslash escapes for characters', undo: unescaped };
const LINE_BREAKS: Escaping = {
  what: String.raw`\n for line breaks`,
  undo: (cell) => (cell.includes('\\') ? cell.replace(/(?:\\r)?\\n/g, '\n') : cell),
};
const CHARACTER_ESCAPE = /\\u[\da-f]{4}|\\x[\da-f]{2}/i;
/** As in a path, or in code. */
const OTHER_BACKSLASH = /\\(?!U0)[^nrtux\\'"\W]/;
const R_CODE_POINT = /<U\+((?:000[\dA-F]|0010)?[\dA-F]{4})>/g;
const R_CODE_POINTS: Escaping = {
  what: "R's <U+…> for characters",
  undo: (cell) => cell.replace(R_CODE_POINT, (_, hex) => String.fromCodePoint(Number.parseInt(hex, 16))),
};

const UTF8_AS_LATIN1 = /[\xc2-\xf4][\x80-\xbf]/;
/** Facebook's and Instagram's exports write each byte of UTF-8 as a character. */
const BYTES_AS_LETTERS: Escaping = {
  what: 'UTF-8 that was encoded twice',
  undo: (cell) => (hasBytesAsLetters(cell) ? Buffer.from(cell, 'latin1').toString() : cell),
};

function hasBytesAsLetters(cell: string): boolean {
  return UTF8_AS_LATIN1.test(cell) && !/[^\0-\xff]/.test(cell) && isUtf8(Buffer.from(cell, 'latin1'));
}

/** What is known of a column beyond its cells. */
export interface EscapeHints {
  /** Whether it holds prose, which may well be in quotation marks that its author typed. */
  isProse: boolean;
  /** Whether its exporter always escapes line breaks. */
  escapesLineBreaks?: boolean;
  /** Whether the user says that its prose is escaped. */
  isGiven?: boolean;
}

/** Judges a whole column by a sample of its cells that are not empty. The escapings are to be undone in this order. */
export function escapingsOf(cells: readonly string[], hints: EscapeHints): Escaping[] {
  const { isProse, escapesLineBreaks, isGiven } = hints;
  const count = (pattern: RegExp) => cells.filter((cell) => cell.search(pattern) >= 0).length;
  const areQuoted = (pattern: RegExp) =>
    cells.length > 0 &&
    cells.filter((cell) => pattern.test(cell) && isQuotedString(cell)).length >= cells.length * MIN_QUOTED_SHARE;
  if (areQuoted(/^b/)) return [BYTES];
  const hasLineBreaks = count(/\n/) > 0;
  const mayBeEncoded = !isProse || escapesLineBreaks || count(/\\[nux'"]/) > 0;
  if (mayBeEncoded && !hasLineBreaks && areQuoted(/^[u'"]/)) return [QUOTED];
  if (isProse && isGiven) return [BACKSLASHES, R_CODE_POINTS, BYTES_AS_LETTERS];
  const beyondAscii = cells.filter((cell) => /[^\0-\x7f]/.test(cell));
  if (beyondAscii.length >= MIN_EVIDENCE && beyondAscii.every(hasBytesAsLetters)) return [BYTES_AS_LETTERS];
  if (!isProse) return [];

  const found = count(R_CODE_POINT) >= MIN_EVIDENCE ? [R_CODE_POINTS] : [];
  if (hasLineBreaks) return found;
  if (count(CHARACTER_ESCAPE) >= MIN_EVIDENCE && beyondAscii.length === 0) return [BACKSLASHES, ...found];
  // Paths and code have backslashes before other letters too.
  const escaped = count(/\\n/);
  const isEscaped = escapesLineBreaks || (escaped >= MIN_EVIDENCE && escaped > 2 * count(/\\[^nrt\\'"\W]/));
  return isEscaped ? [LINE_BREAKS, ...found] : found;
}

/** Gives the test for a text that is escaped in a way that the sample neither showed nor ruled out. */
export function lateEscapeTest(sample: readonly string[], undone: readonly Escaping[]) {
  const [hasBreaks, hasCodePoints] = [undone.includes(LINE_BREAKS), undone.includes(R_CODE_POINTS)];
  const mayHaveBackslashes =
    undone.length === Number(hasBreaks) + Number(hasCodePoints) && !sample.some((cell) => cell.includes('\n'));
  const seen = new Set(sample.map((cell) => undone.reduce((text, { undo }) => undo(text), cell)));
  const hasBackslashes = (cell: string) =>
    (CHARACTER_ESCAPE.test(cell) || cell.includes('\\n')) &&
    (hasBreaks || !cell.includes('\n')) &&
    !OTHER_BACKSLASH.test(cell);
  return (cell: string) =>
    ((mayHaveBackslashes && cell.includes('\\') && hasBackslashes(cell)) ||
      hasBytesAsLetters(cell) ||
      (!hasCodePoints && cell.search(R_CODE_POINT) >= 0)) &&
    !seen.has(cell);
}
