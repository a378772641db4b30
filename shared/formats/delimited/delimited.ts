import { InputError } from '../../errors.ts';
import { PostTable } from '../columns/post-table.ts';
import type { TableFormat } from '../format.ts';
import { syntaxOf } from './cells.ts';
import { findHeader, hasOtherHeader, sampleRows, whyNoPosts } from './header.ts';
import { PostRows } from './post-rows.ts';

export const ALL_DELIMITERS = [',', ';', '|', '\t'];

function delimited(name: string, delimiters: readonly string[]): TableFormat {
  return {
    name,
    yields: 'post',
    recognises: (head, options) => delimiters.includes(findHeader(head, ALL_DELIMITERS, options)?.delimiter ?? ''),
    openTable(head, options) {
      const header = findHeader(head, delimiters, options);
      if (!header) throw new InputError(whyNoPosts(head, delimiters, options));
      const { names, title, isHeaderless } = header;
      const sample = sampleRows(head, header);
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
      const table = new PostTable(names, sample, options, head.name);
      if (table.refusal) throw new InputError(table.refusal);
      return {
        syntax: syntaxOf(head.text.slice(title.length), header),
        titleLineCount: title.split('\n').length - 1,
        canSplit: table.canSplit && !hasOtherHeader(head, header),
        rowReader: (sink, tableStart, isRange) =>
          new PostRows(names, table, sink, isHeaderless ? undefined : tableStart, isRange ? undefined : tableOf),
      };
    },
  };
}

export const csv = delimited('csv', [',', ';', '|']);
export const tsv = delimited('tsv', ['\t']);
