import { type Field, field } from '../engine/field.ts';
import { totalOf } from '../engine/question.ts';
import { TEXT } from '../engine/value-types.ts';
import { veiled } from '../engine/veiling.ts';
import { once } from '../once.ts';
import { foundIn, type Post } from '../records.ts';
import { comparable } from '../selection/terms.ts';
import { plural } from '../text/quantities.ts';
import { account } from './fields/posts.ts';
import { type Job, ONLY_WHEN_ASKED } from './job.ts';
import type { JobOptions } from './options.ts';

export type CopyRow = { language: string; text: string; accounts: number; count: number };

/** Many people write "good morning" without copying it. */
const MIN_CODE_POINTS = 20;
/** Copies often differ only in whom they address, and in their shortened links. A mention may follow punctuation. */
const mentionOrLink = once(
  () =>
    /(?<!\P{White_Space})(?:\p{P}*[@＠]|https?:\/\/)\P{White_Space}*|(?<=[^\p{L}\p{M}\p{N}_])[@＠]\P{White_Space}*/gu,
);
const MAY_HAVE_MENTION_OR_LINK = /[@＠]|:\/\//;
/** All but a single plain space, so that most texts need no new string. */
const spaces = once(() => /\p{White_Space}{2,}|[^\P{White_Space} ]/gu);
/** Without spaces, as in Chinese, a link may follow any character. */
const noWord = once(() => /https?:\/\/\S*|[#＃][\p{L}\p{M}\p{N}_]+|\p{Extended_Pictographic}/gu);
/** These part no words: `can't` is `cant`, and an invisible character does not hide a copy. */
const withinWords = once(() => /['’\p{Cf}\p{Variation_Selector}]/gu);
const word = once(() => /\p{L}[\p{L}\p{M}]*/gu);

/** A text as it is compared with others, or nothing if it is too short to be a copy. */
export function copiedText(given: string, isLoose: boolean): string | undefined {
  const folded = comparable(given);
  const plain = MAY_HAVE_MENTION_OR_LINK.test(folded) ? folded.replace(mentionOrLink(), ' ') : folded;
  const text = isLoose
    ? (plain.replace(noWord(), ' ').replace(withinWords(), '').match(word()) ?? []).join(' ')
    : plain.replace(spaces(), ' ').trim();
  return text.length >= 2 * MIN_CODE_POINTS || [...text].length >= MIN_CODE_POINTS ? text : undefined;
}

export function copiedTextOf(post: Post, isLoose: boolean): string | undefined {
  const find = ({ text }: Post) => {
    const copied = copiedText(text, isLoose);
    return copied ? [copied] : [];
  };
  return foundIn(post, find, true)[0];
}

function ownText({ loose = false, pseudonymise }: JobOptions): Field<string> {
  const text = field('copied text', TEXT, (post) => (post.isRetweet ? undefined : copiedTextOf(post, loose)));
  return pseudonymise ? veiled(text) : text;
}

export const copies: Job = {
  name: 'copies',
  title: 'Copied texts',
  description: 'texts that several accounts posted as their own',
  needs: ['author'],
  shown: {
    place: 41,
    unit: 'accounts',
    quote: ({ accounts, count }) => ({
      source: plural(Number(count), 'post'),
      count: Number(accounts),
      amount: plural(Number(accounts), 'account'),
    }),
    about: ({ loose }) =>
      `Texts that several accounts posted as their own, compared in lower case and ${loose ? 'by their words alone' : 'without mentions and links'}.`,
  },
  columns: ['language', 'text', 'accounts', 'count'],
  types: { accounts: 'integer' },
  reads: ['post'],
  readsByDefault: ONLY_WHEN_ASKED,
  ask: (options) => ({
    key: { text: ownText(options), account },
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
