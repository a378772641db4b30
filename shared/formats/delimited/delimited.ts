import { InputError } from '../../errors.ts';
import { PostTable } from '../columns/post-table.ts';
import type { TableFormat } from '../format.ts';
import { syntaxOf } from './cells.ts';
import { findHeader, sampleRows, whyNoPosts } from './header.ts';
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
      const table = new PostTable(names, sampleRows(head, header), options, head.name);
      if (table.refusal) throw new InputError(table.refusal);
      return {
        syntax: syntaxOf(head.text.slice(title.length), header),
        titleLineCount: title.split('\n').length - 1,
        canSplit: table.canSplit,
        rowReader: (sink, tableStart) => new PostRows(names, table, sink, isHeaderless ? undefined : tableStart),
      };
    },
  };
}

export const csv = delimited('csv', [',', ';', '|']);
export const tsv = delimited('tsv', ['\t']);
