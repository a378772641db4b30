import { MAX_ARTICLE_BYTES, MAX_NAMES_PER_TEXT } from '../../shared/bytes/limits.ts';

/** A name of two words that no other number gives and no dictionary has. */
export function madeUpName(number: number): string {
  const syllables = Array.from(String(number).padStart(7, '0'), (digit) => `${'bdfgklmnpt'[Number(digit)]}u`).join('');
  return `Zu${syllables.slice(0, 6)} Xu${syllables.slice(6)}`;
}

/** A feed of articles that are each just under the limits. A part holds at most one name. */
function feedOf(part: (index: number) => string): string {
  let index = 0;
  const article = () => {
    let text = '';
    for (let parts = 0; parts < MAX_NAMES_PER_TEXT && text.length < MAX_ARTICLE_BYTES - 1000; parts++)
      text += part(index++);
    return `<item><description><![CDATA[${text}]]></description></item>`;
  };
  return `<rss><channel>${article()}${article()}${article()}</channel></rss>`;
}

/** The texts that cost the most memory for their length. */
export const LONG_ARTICLES = {
  prose: () => feedOf(() => 'They say that it was Ann Quill who met the mayor. '),
  'distinct names': () => feedOf((index) => `Q${index.toString(36).padStart(13, 'z')},`),
  initials: () => feedOf(() => 'Q '.repeat(9)),
  'nested tags': () => feedOf(() => `${'<p>'.repeat(5)}Qz`),
};
