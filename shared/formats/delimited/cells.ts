import { type RowScanner, rowScanner, type Syntax } from './scanner.ts';

type Layout = Pick<Syntax, 'delimiter' | 'isSpaced'> & { names: readonly string[] };

/** Visits the rows of a text that may be cut anywhere, but for the last, which may not be whole. */
function forEachLeadingRow(text: string, syntax: Syntax, visit: (row: RowScanner) => void): void {
  const bytes = Buffer.from(text);
  const scanner = rowScanner();
  scanner.load(bytes, syntax);
  for (let end = scanner.scan(0, bytes.length); end >= 0 && end < bytes.length; end = scanner.scan(end, bytes.length))
    visit(scanner);
}

/** How a table is written, going by its start. Spark writes `\"` where others write `""`; more rows then fit that way. */
export function syntaxOf(text: string, { delimiter, isSpaced, names }: Layout): Syntax {
  const doubled: Syntax = { delimiter, isSpaced, quoting: 'doubled', columnCount: names.length };
  if (!text.includes('\\"')) return doubled;
  const fittingRows = (syntax: Syntax) => {
    let count = 0;
    forEachLeadingRow(`${text}\n\n`, syntax, (row) => {
      if (row.length === names.length && !row.hasStrayQuote) count++;
    });
    return count;
  };
  const backslash: Syntax = { ...doubled, quoting: 'backslash' };
  return fittingRows(backslash) > fittingRows(doubled) ? backslash : doubled;
}

/** The rows of a text that may be cut anywhere, but for the last. */
export function leadingRows(text: string, layout: Layout): string[][] {
  const rows: string[][] = [];
  forEachLeadingRow(text, syntaxOf(text, layout), (row) => rows.push(row.cells()));
  return rows;
}
