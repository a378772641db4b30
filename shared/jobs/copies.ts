import type { Post } from '../records.ts';
import { authorOf } from '../selection/repeats.ts';
import { EntryView } from '../tally/entry.ts';
import { Tally } from '../tally/tally.ts';
import { plural } from '../text/quantities.ts';
import { comparable } from '../text/words.ts';
import { type Job, ONLY_WHEN_ASKED } from './job.ts';

export type CopyRow = { language: string; text: string; accounts: number; count: number };

/** Many people write "good morning" without copying it. */
const MIN_CODE_POINTS = 20;
/** Copies often differ only in whom they address, and in their shortened links. */
const MENTION_OR_LINK = /^(?:@|https?:\/\/)/;
/** Keys are (language, text, account); the first two parts name the text. */
const TEXT_PARTS = 2;

function countText(tally: Tally, post: Post, group: string): void {
  if (post.isRetweet) return;
  const text = comparable(post.text)
    .split(/\p{White_Space}+/u)
    .filter((word) => word && !MENTION_OR_LINK.test(word))
    .join(' ');
  if ([...text.slice(0, 2 * MIN_CODE_POINTS)].length >= MIN_CODE_POINTS) tally.add([group, text, authorOf(post)]);
}

/** Keeps the texts of two or more accounts. The count becomes their accounts, and the label their posts. */
function foldByText(byAccount: Tally): Tally {
  const [accounts, copied, view] = [new Tally(), new Tally(), new EntryView()];
  const textOf = byAccount.entryNumbers().map((entry) => {
    const { data, keyStart } = byAccount.view(entry, view);
    return accounts.addEncoded(data, keyStart, view.endOfParts(TEXT_PARTS), 1);
  });
  const posts = new Map<number, number>();
  for (const [index, entry] of byAccount.entryNumbers().entries()) {
    const text = textOf[index]!;
    if (accounts.view(text, view).count > 1)
      posts.set(text, (posts.get(text) ?? 0) + byAccount.view(entry, view).count);
  }
  for (const [text, postCount] of posts) {
    const { key, count } = accounts.view(text, view).decode();
    copied.add(key, count, [String(postCount)]);
  }
  return copied;
}

export const copies: Job<Post, CopyRow> = {
  name: 'copies',
  title: 'Copied texts',
  description: 'texts that several accounts posted as their own',
  shown: {
    place: 41,
    unit: 'accounts',
    quote: ({ accounts, count }) => ({
      source: plural(Number(count), 'post'),
      count: Number(accounts),
      amount: plural(Number(accounts), 'account'),
    }),
    about: 'Texts that several accounts posted as their own, compared in lower case and without mentions and links.',
  },
  columns: ['language', 'text', 'accounts', 'count'],
  groupColumn: 'language',
  reads: ['post'],
  readsByDefault: ONLY_WHEN_ASKED,
  needsAuthors: true,
  counter: () => countText,
  reduce: { keyParts: TEXT_PARTS, fold: foldByText },
  whyEmpty: () => `no two accounts posted the same text of ${MIN_CODE_POINTS} characters or more`,
  row: ({ key: [language = '', text = ''], label: [posts], count }) => ({
    language,
    text,
    accounts: count,
    count: Number(posts),
  }),
};
