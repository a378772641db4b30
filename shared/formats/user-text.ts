import { forEachLine } from '../bytes/lines.ts';
import { exactId, isRoundedId, ROUNDED_IDS } from './columns/ids.ts';
import type { LineFormat, Source } from './format.ts';
import { linesOf } from './head.ts';
import { FieldTable } from './json/fields.ts';
import { fieldsOf } from './json/reference.ts';
import { Platform } from './posts/platform.ts';

const USER_AND_TEXT = /^ *"?[\w\x80-\uffff@][\w\x80-\uffff@.:/+-]{0,99}"? *\t[^\t]*\t*$/;
/** A text may hold a tab, and a line may be broken, but not often. */
const MIN_MATCHING_SHARE = 0.8;

const NAME = 'user and text';
const SOURCE: Source = { exporter: NAME, fields: { userId: '1', text: '2' } };
const DESCRIPTION = { name: NAME, fields: { userId: 'user_id', text: 'text' } };

/** Takes off a spreadsheet's quoting. Quotation marks around a text that needed none are its author's. */
function unquoted(cell: string, isSure: boolean): string {
  if (cell.length < 2 || !cell.startsWith('"') || !cell.endsWith('"')) return cell;
  const inner = cell.slice(1, -1);
  const isQuoting = !inner.replaceAll('""', '').includes('"') && (isSure || /["\t]/.test(inner));
  return isQuoting ? inner.replaceAll('""', '"') : cell;
}

/** Lines of `userId<TAB>text`, with no header. */
export const userText: LineFormat = {
  name: 'user-text',
  yields: 'post',
  recognises(head) {
    const lines = linesOf(head);
    const matching = lines.filter((line) => USER_AND_TEXT.test(line));
    // Tables of numbers, and of one word for another, have two columns too.
    const hasWords = matching.some((line) => /\t.*[^\d\s.,+-]/.test(line) && /^[^\t]*\d|\t.*\S \S/.test(line));
    // A header that was not recognised as one would count as a post.
    const isNumbered = matching.map((line) => /^[^\t]*\d/.test(line));
    const hasHeader = isNumbered.length > 2 && isNumbered.lastIndexOf(false) === 0 && !/\t.* .* /.test(matching[0]!);
    return hasWords && !hasHeader && matching.length >= Math.floor(lines.length * MIN_MATCHING_SHARE);
  },
  readLines({ bytes, offset }, sink, options) {
    const platform = new Platform(DESCRIPTION, new FieldTable(), options.fields);
    sink.source?.(SOURCE);
    forEachLine(bytes, (start, end) => {
      const line = bytes.toString('utf8', start, end);
      const tab = line.indexOf('\t');
      if (tab < 0) return sink.skip('malformed', offset + start, 'no tab');
      const first = line.slice(0, tab).trim();
      const text = unquoted(line.slice(tab + 1).replace(/(?<!\t)\t+$/, ''), first.startsWith('"'));
      let userId = exactId(unquoted(first, true));
      if (!userId) return sink.skip('incomplete', offset + start, 'no author');
      if (userId.includes(' ')) return sink.skip('malformed', offset + start, 'no user id before the tab');
      if (isRoundedId(userId)) {
        sink.warn?.(`a file of user ids and texts: ${ROUNDED_IDS}; their posts are counted without a user`);
        userId = '';
      }
      const row = { user_id: userId || undefined, text };
      sink.record(
        platform.post(
          fieldsOf(row, () => JSON.stringify({ row })),
          options,
        ),
        offset + start,
      );
    });
  },
};
