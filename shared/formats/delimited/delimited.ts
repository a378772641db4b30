import { withoutFirst } from '../../bytes/chunks.ts';
import { InputError } from '../../errors.ts';
import type { StreamFormat } from '../format.ts';
import { findHeader } from './header.ts';
import { RowReader } from './rows.ts';

const ALL_DELIMITERS = [',', ';', '|', '\t'];

/** A table with a header. A quoted cell may hold line ends, so it cannot be entered midway. */
function delimited(name: string, delimiters: readonly string[]): StreamFormat {
  return {
    name,
    yields: 'post',
    recognises: (head, options) => delimiters.includes(findHeader(head, ALL_DELIMITERS, options)?.delimiter ?? ''),
    async read(chunks, sink, options, head) {
      const header = findHeader(head, delimiters, options);
      const wanted = options.textColumn
        ? `a column "${options.textColumn}"`
        : 'a text column; name it with --text-column';
      if (!header) throw new InputError(`has no header with ${wanted}`);
      const { names, title } = header;
      const { leadingRows, readRows } = await import('./cells.ts');
      const rows = new RowReader(names, sink, options, head.name);
      if (rows.missingColumn)
        throw new InputError(`has no column "${rows.missingColumn}", only ${names.join(', ').slice(0, 300)}`);
      for (const cells of leadingRows(`${head.text.slice(title.length)}\n\n`, header)) rows.preview(cells);

      const start = Buffer.byteLength(title);
      const width = names.findLastIndex(Boolean) + 1;
      const isHeaderRow = (cells: string[]) =>
        names.every((name, at) => name.replaceAll('"', '') === (cells[at] ?? '').replaceAll('"', '').trim());
      await readRows(withoutFirst(chunks, start), start, header, (cells, offset) => {
        if (!cells) return sink.skip('malformed', offset, 'ends inside a quoted cell');
        const filled = cells.findLastIndex((cell) => cell.trim() !== '') + 1;
        if (offset === start || filled === 0) return;
        if (cells.length < width || filled > names.length)
          sink.skip('malformed', offset, `the header has ${width} columns, and this row ${cells.length}`);
        else if (isHeaderRow(cells)) sink.skip('notice', offset, 'the header again');
        else rows.read(cells, offset);
      });
    },
  };
}

export const csv = delimited('csv', [',', ';', '|']);
export const tsv = delimited('tsv', ['\t']);
