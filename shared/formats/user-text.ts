import { forEachLine } from '../input/lines.ts';
import type { LineFormat } from './format.ts';
import { linesOf } from './head.ts';
import { PlainPost } from './posts/plain-post.ts';
import { decodeTwitterText } from './posts/values.ts';

const USER_AND_TEXT = /^[\w@][\w@.:/-]{0,99}\t[^\t]*$/;
/** A text may hold a tab, and a line may be broken, but not often. */
const MIN_MATCHING_SHARE = 0.8;

/** Lines of `userId<TAB>text`, with no header and no quoting. */
export const userText: LineFormat = {
  name: 'user-text',
  yields: 'post',
  recognises(head) {
    const lines = linesOf(head);
    const matching = lines.filter((line) => USER_AND_TEXT.test(line));
    // A table of numbers has two columns too.
    const hasWords = matching.some((line) => /\t.*[^\d\s.,+-]/.test(line));
    // A header that was not recognised as one would count as a post.
    const isNumbered = matching.map((line) => /^[^\t]*\d/.test(line));
    const hasHeader = isNumbered.length > 2 && isNumbered.lastIndexOf(false) === 0 && !/\t.* .* /.test(matching[0]!);
    return hasWords && !hasHeader && matching.length >= Math.floor(lines.length * MIN_MATCHING_SHARE);
  },
  readLines({ bytes, offset }, sink, { classicText }) {
    forEachLine(bytes, (start, end) => {
      const line = bytes.toString('utf8', start, end);
      const tab = line.indexOf('\t');
      if (tab < 0) return sink.skip('malformed', offset + start, 'no tab');
      const userId = line.slice(0, tab).trim();
      const text = line.slice(tab + 1);
      if (!userId) return sink.skip('incomplete', offset + start, 'no author');
      const original = () => JSON.stringify({ row: { user_id: userId, text } });
      sink.record(
        new PlainPost({ userId, text: classicText ? text : decodeTwitterText(text), original }),
        offset + start,
      );
    });
  },
};
