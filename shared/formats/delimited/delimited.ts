import { InputError } from '../../errors.ts';
import { PostTable } from '../columns/post-table.ts';
import type { Head, TableFormat } from '../format.ts';
import type { ReadingOptions } from '../options.ts';
import { syntaxOf } from './cells.ts';
import { type FoundTable, findTable, whyNoPosts } from './header.ts';
import { PostRows } from './post-rows.ts';

export const ALL_DELIMITERS = [',', ';', '|', '\t'];

/** Judging the columns is most of what a small file costs, so what recognised a head also opens it, once. */
const recognised = new WeakMap<Head, FoundTable | undefined>();

function tableIn(head: Head, delimiters: readonly string[], options: ReadingOptions): FoundTable | undefined {
  if (!recognised.has(head)) recognised.set(head, findTable(head, ALL_DELIMITERS, options));
  const found = recognised.get(head);
  return found && delimiters.includes(found.header.delimiter) ? found : undefined;
}

function delimited(name: string, delimiters: readonly string[]): TableFormat {
  return {
    name,
    yields: 'post',
    recognises: (head, options) => tableIn(head, delimiters, options) !== undefined,
    openTable(head, options) {
      const found = tableIn(head, delimiters, options) ?? findTable(head, delimiters, options);
      recognised.delete(head);
      if (!found) throw new InputError(whyNoPosts(head, delimiters, options));
      const { header, sample, posts: table, hasOtherHeader } = found;
      const { names, title, isHeaderless } = header;
      // A later header's columns are judged by what stood under the same names at the start.
      const tableOf = (later: readonly string[]) => {
        const positions = later.map((name) => names.indexOf(name));
        return new PostTable(
          later,
          sample.map((cells) => positions.map((at) => cells[at] ?? '')),
          options,
          head.name,
        );
      };
      if (table.refusal) throw new InputError(table.refusal);
      return {
        syntax: syntaxOf(head.text.slice(title.length), header),
        titleLineCount: title.split('\n').length - 1,
        canSplit: table.canSplit && !hasOtherHeader,
        rowReader: (sink, tableStart, isRange) =>
          new PostRows(names, table, sink, isHeaderless ? undefined : tableStart, isRange ? undefined : tableOf),
      };
    },
  };
}

export const csv = delimited('csv', [',', ';', '|']);
export const tsv = delimited('tsv', ['\t']);
