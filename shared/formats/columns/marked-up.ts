import { workspace } from '../../text/workspace.ts';
import type { Exporter } from '../exporters/exporter.ts';
import { withStraysEscaped } from '../news/html-text.ts';
import { fromHtml } from '../posts/html.ts';
import { keepingLast, type Plain } from '../posts/markup.ts';
import type { Column, Shape } from './column.ts';
import type { Layout } from './layout.ts';
import { boundedTextOf, textOf } from './values.ts';

const SURE_HTML =
  /<\/(?:[abipsu]|em|strong|span|div|font|li|h[1-6]|td|pre|code|blockquote)>|<(?:br|p) ?\/?>|<(?:a|img|span|div|p) [\w-]+=/i;
/** Fewer cells than this with a tag in them are what some authors typed. */
const MIN_HTML_SHARE = 0.01;
const [AMPERSAND, LESS_THAN] = [0x26, 0x3c];

const fromHtmlCell = keepingLast((cell) => fromHtml(withStraysEscaped(cell)));

function holdsHtml<R>(column: Column<R>, { sample }: Shape<R>): boolean {
  const cells = sample.filter((record) => SURE_HTML.test(textOf(column.read(record))));
  return cells.length > 0 && cells.length >= sample.length * MIN_HTML_SHARE;
}

/** Makes a layout read the plain text of its text column, and that column's links. Says whether it had markup. */
export function removeMarkup<R>(layout: Layout<R>, shape: Shape<R>, exporter: Exporter | undefined): boolean {
  const { text } = layout;
  // An exporter that computes its text has dealt with the markup.
  if (!text || text.isComputed) return false;
  const toPlain = exporter?.markup ?? (holdsHtml(text, shape) && fromHtmlCell);
  if (!toPlain) return false;
  const partOf = (part: keyof Plain): Column<R> => ({
    name: text.name,
    cellPaths: text.cellPaths,
    read(record) {
      const cell = text.read(record);
      return typeof cell === 'string' ? toPlain(boundedTextOf(cell))[part] : part === 'text' ? cell : [];
    },
  });
  layout.text = partOf('text');
  layout.links ??= partOf('links');
  if (toPlain === fromHtmlCell) {
    layout.text.utf8 = (record) => {
      const cell = text.utf8?.(record);
      const bytes = cell && workspace.bytes.subarray(cell.start, cell.end);
      return bytes?.includes(LESS_THAN) || bytes?.includes(AMPERSAND) ? undefined : cell;
    };
  }
  return true;
}
