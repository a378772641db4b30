import { withoutFirst } from '../../bytes/chunks.ts';
import { lineBlocks } from '../../bytes/lines.ts';
import { InputError } from '../../errors.ts';
import { PostTable } from '../columns/post-table.ts';
import type { StreamFormat } from '../format.ts';
import { syntaxOf } from './cells.ts';
import { RowFramer } from './framer.ts';
import { findHeader, sampleRows, whyNoPosts } from './header.ts';
import { rowChecker } from './row-kinds.ts';

export const ALL_DELIMITERS = [',', ';', '|', '\t'];

/** A table with a header. A quoted cell may hold line ends, so it cannot be entered midway. */
function delimited(name: string, delimiters: readonly string[]): StreamFormat {
  return {
    name,
    yields: 'post',
    recognises: (head, options) => delimiters.includes(findHeader(head, ALL_DELIMITERS, options)?.delimiter ?? ''),
    async read(chunks, sink, options, head) {
      const header = findHeader(head, delimiters, options);
      if (!header) throw new InputError(whyNoPosts(head, delimiters, options));
      const { names, title } = header;
      const table = new PostTable(names, sampleRows(head, header), options, head.name);
      if (table.refusal) throw new InputError(table.refusal);

      const start = Buffer.byteLength(title);
      const faultOf = rowChecker(names);
      const framer = new RowFramer(syntaxOf(head.text.slice(title.length), header), (row, offset) => {
        if (!row) return sink.skip('malformed', offset, 'ends inside a quoted cell');
        const fault = offset === start && !header.isHeaderless ? 'blank' : faultOf(row);
        if (!fault) table.read(row, offset, sink);
        else if (fault !== 'blank') sink.skip(fault.kind, offset, fault.reason);
      });
      for await (const block of lineBlocks(withoutFirst(chunks, start), start, true)) framer.push(block);
      framer.end();
    },
  };
}

export const csv = delimited('csv', [',', ';', '|']);
export const tsv = delimited('tsv', ['\t']);
