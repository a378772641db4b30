// From posts to their partners, in two passes:
//   things     drops the viral ones and the posts without a partner, and adds up the work that is left
//   partners   refuses too much work, and tells each account whose posts are partners of its own
import { createHash } from 'node:crypto';
import type { Columns } from '../../engine/question.ts';
import { type Message, messagesFrom, type Parts, type Station } from '../../engine/stations.ts';
import { UsageError } from '../../errors.ts';
import type { Post } from '../../records.ts';
import type { SelectionStats } from '../../selection/stats.ts';
import { durationMs } from '../../text/durations.ts';
import { formatCount } from '../../text/quantities.ts';
import { authorAccount } from '../linking/accounts.ts';
import { addressOf, sighting, type ToAccount } from '../linking/naming.ts';
import type { JobOptions } from '../options.ts';
import { coarsenessOf, leftOut, notesStation } from './notes.ts';
import { TOGETHER_DEFAULTS } from './options.ts';
import { countingPairs, type PairUse, type WithPartners } from './pairs.ts';
import { type Share, Span } from './span.ts';
import { shownRetweet, shownThing, thingsReader } from './things.ts';

interface Use extends PairUse {
  job: string;
  /** Is told the handles of the authors. */
  accounts: Station<ToAccount<Parts>>;
}

type Shared = readonly [timeMs: string, account: string, post: string, shown: string];

function inTimeOrder(messages: readonly Message<Shared>[]): (Share & { message: Message<Shared> })[] {
  return messages
    .map((message) => ({ timeMs: Number(message.parts[0]), account: message.parts[1], message }))
    .sort((a, b) => a.timeMs - b.timeMs);
}

/** Two jobs give the same warning, and only one of them is told a retweet's text. */
function viralName(messages: readonly Message<Shared>[]): string {
  const { address } = messages[0]!;
  const shown = address.startsWith('text ') && messages.map(({ parts }) => parts[3]).sort()[0];
  return shown || shownThing(address);
}

function identityIn(post: Post, timeMs: number): string {
  // Tables often number their rows, so an id alone says little.
  return (
    post.values?.(':identity')[0] ?? `${timeMs} ${post.id || createHash('sha256').update(post.text).digest('base64')}`
  );
}

function partnersStation(
  sharers: Station<WithPartners>,
  withinMs: number,
  maxPairs: number,
  use: Use,
): Station<Shared> {
  return {
    code: 'n',
    *receive(messages, out) {
      if (out.total > maxPairs)
        throw new UsageError(
          `${use.job} would compare ${formatCount(out.total)} pairs of a post and another account, and the limit is ${formatCount(maxPairs)}; give a shorter --within, a smaller --crowd or fewer things in --on, or raise --max-pairs`,
        );
      const shares = inTimeOrder(messages);
      const span = new Span(shares);
      const thing = shownThing(messages[0]!.address);
      for (const { timeMs, account, message } of shares) {
        const [time, , post, shown] = message.parts;
        const said: [...WithPartners] = use.showsShares ? [post, time, shown || thing] : [post, '', ''];
        span.moveTo(timeMs - withinMs, timeMs + withinMs);
        for (const other of span.accounts.keys()) if (other !== account) said.push(other);
        out.send(sharers, message, account, said);
        yield;
      }
    },
  };
}

/** The key and the first passes of a question about pairs of accounts that act together. */
export function findingPairs(
  options: JobOptions,
  use: Use,
): { key: Columns; passes: Station<Parts, SelectionStats>[][] } {
  const { on = TOGETHER_DEFAULTS.on, within = TOGETHER_DEFAULTS.within, crowd = TOGETHER_DEFAULTS.crowd } = options;
  const { minShared = TOGETHER_DEFAULTS.minShared, maxPairs = TOGETHER_DEFAULTS.maxPairs } = options;
  const withinMs = durationMs(within);
  const notes = notesStation(within, crowd);
  const { sharers, passes } = countingPairs(minShared, use);
  const partners = partnersStation(sharers, withinMs, maxPairs, use);

  const things: Station<Shared> = {
    code: 's',
    receive(messages, out) {
      if (messages.length < 2) return;
      const like = messages[0]!;
      const thing = like.address;
      const shares = inTimeOrder(messages);
      const [ahead, around] = [new Span(shares), new Span(shares)];
      if (shares.length > crowd && shares.some(({ timeMs }) => ahead.moveTo(timeMs, timeMs + withinMs) > crowd))
        return out.send(notes, like, 'viral', [viralName(messages)], shares.length);
      let work = 0;
      for (const { timeMs, message } of shares) {
        const others = around.moveTo(timeMs - withinMs, timeMs + withinMs) - 1;
        if (others > 0) out.send(partners, message, thing, message.parts);
        work += others;
      }
      if (work > 0) out.addToTotal(work);
    },
  };

  const thingsIn = thingsReader(on, () => options.loose === true);
  const { address, parts } = messagesFrom<Post>(use.job, (post, send, context) => {
    const { warn } = context;
    const { id, handle } = authorAccount(post);
    // Even a handle that stands for an id is an account of its own here, as it is in `users`.
    const account = addressOf({ id: id || handle, handle });
    const { timeMs } = post;
    if (!account) warn(leftOut(use.job, 'an author'));
    if (timeMs === undefined) warn(leftOut(use.job, 'a time'));
    if (id) send(use.accounts, account, sighting({ id, handle }));
    if (!account || timeMs === undefined) return;
    const coarseness = coarsenessOf(timeMs, withinMs);
    if (coarseness) send(notes, 'coarse', [coarseness]);
    const shared = thingsIn(post, context);
    if (shared.length === 0) return;
    const [time, identity, retweet] = [
      String(timeMs),
      identityIn(post, timeMs),
      use.showsShares ? shownRetweet(post) : '',
    ];
    for (const [thing, shown = retweet] of shared) send(things, thing, [time, account, identity, shown]);
  });
  return {
    key: { address: { ...address, sourceNames: [':identity'] }, parts },
    passes: [[things], [partners, notes], ...passes],
  };
}
