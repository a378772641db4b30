import { field } from '../engine/field.ts';
import { totalOf } from '../engine/question.ts';
import { TEXT } from '../engine/value-types.ts';
import { comparable } from '../selection/terms.ts';
import { plural } from '../text/quantities.ts';
import { account } from './fields/posts.ts';
import { type Job, ONLY_WHEN_ASKED } from './job.ts';

export type CopyRow = { language: string; text: string; accounts: number; count: number };

/** Many people write "good morning" without copying it. */
const MIN_CODE_POINTS = 20;
/** Copies often differ only in whom they address, and in their shortened links. */
const MENTION_OR_LINK = /^(?:@|https?:\/\/)/;

const copiedText = field('copied text', TEXT, (post) => {
  if (post.isRetweet) return undefined;
  const text = comparable(post.text)
    .split(/\p{White_Space}+/u)
    .filter((word) => word && !MENTION_OR_LINK.test(word))
    .join(' ');
  return [...text.slice(0, 2 * MIN_CODE_POINTS)].length >= MIN_CODE_POINTS ? text : undefined;
});

export const copies: Job = {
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
  reads: ['post'],
  readsByDefault: ONLY_WHEN_ASKED,
  ask: () => ({
    key: { text: copiedText, account },
    step: {
      across: [account],
      rankBy: 'accounts',
      rows(accounts, emit) {
        if (accounts.length > 1) emit(accounts[0]!, accounts.length, () => ({ count: totalOf(accounts) }));
      },
    },
  }),
  whyEmpty: () => `no two accounts posted the same text of ${MIN_CODE_POINTS} characters or more`,
};
