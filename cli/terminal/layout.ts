import { stripVTControlCharacters } from 'node:util';
import { printable, styled } from './text.ts';
import { broken, truncated, widthOf } from './width.ts';

export const INDENT = '  ';
const USUAL_WIDTH = 80;
const LEAST_WIDTH = 30;
const GUTTER = '    ';

/** Output that goes to a pipe is often read in a terminal later, so it gets the width that any terminal has. */
export function lineWidth(): number {
  return Math.max(LEAST_WIDTH, process.stdout.columns || Number(process.env.COLUMNS) || USUAL_WIDTH);
}

/** The text cut or filled to exactly this width. */
export function fitted(text: string, width: number): string {
  const kept = truncated(text, width);
  return kept + ' '.repeat(Math.max(0, width - widthOf(kept)));
}

/** Breaks at spaces, and within a word that is longer than a line. */
export function wrapped(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const joined = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && widthOf(joined) <= width) lines[lines.length - 1] = joined;
    else lines.push(...broken(word, width));
  }
  return lines;
}

/** How many blocks of at least `leastWidth` fit on a line, and how wide each may then be. */
export function gridOf(width: number, leastWidth: number): { perRow: number; blockWidth: number } {
  const perRow = Math.max(1, Math.floor((width + GUTTER.length) / (leastWidth + GUTTER.length)));
  return { perRow, blockWidth: Math.floor((width + GUTTER.length) / perRow) - GUTTER.length };
}

/** Blocks of lines, none wider than `blockWidth`, beside each other. */
export function sideBySide(blocks: readonly string[][], blockWidth: number): string[] {
  return Array.from({ length: Math.max(...blocks.map(({ length }) => length)) }, (_, index) =>
    blocks
      .map(({ [index]: line = '' }) => line + ' '.repeat(Math.max(0, blockWidth - shownWidth(line))))
      .join(GUTTER)
      .trimEnd(),
  );
}

/** The width of a line that may be styled. */
export function shownWidth(line: string): number {
  return widthOf(stripVTControlCharacters(line));
}

/** Sentences that may hold users' text, as lines. */
export function prose(sentences: readonly string[], width: number, indent = ''): string[] {
  return sentences.flatMap((text) => wrapped(printable(text), width - indent.length)).map((line) => indent + line);
}

export function heading(title: string, width: number): string[] {
  return prose([title], width).map((line) => styled('bold', line));
}

/** Paragraphs of lines with a blank line between them. Empty ones are left out. */
export function paragraphsAsText(paragraphs: readonly string[][]): string {
  return `${paragraphs.flatMap((lines) => (lines.length > 0 ? [lines.join('\n')] : [])).join('\n\n')}\n`;
}
