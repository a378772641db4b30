import { withoutFirst } from '../../bytes/chunks.ts';
import { lineBlocks } from '../../bytes/lines.ts';
import { InputError } from '../../errors.ts';
import type { StreamFormat } from '../format.ts';
import { leadingRows, syntaxOf } from './cells.ts';
import { RowFramer } from './framer.ts';
import { findHeader } from './header.ts';
import { rowChecker } from './row-kinds.ts';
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
      const rows = new RowReader(names, sink, options, head.name);
      if (rows.missingColumn)
        throw new InputError(`has no column "${rows.missingColumn}", only ${names.join(', ').slice(0, 300)}`);
      for (const cells of leadingRows(`${head.text.slice(title.length)}\n\n`, header)) rows.preview(cells);

      const start = Buffer.byteLength(title);
      const faultOf = rowChecker(names);
      const framer = new RowFramer(syntaxOf(head.text.slice(title.length), header), (row, offset) => {
        if (!row) return sink.skip('malformed', offset, 'ends inside a quoted cell');
        const fault = offset === start ? 'blank' : faultOf(row);
        if (!fault) rows.read(row.cells(), offset);
        else if (fault !== 'blank') sink.skip(fault.kind, offset, fault.reason);
      });
      for await (const block of lineBlocks(withoutFirst(chunks, start), start, true)) framer.push(block);
      framer.end();
    },
  };
}

export const csv = delimited('csv', [',', ';', '|']);
export const tsv = delimited('tsv', ['\t']);
