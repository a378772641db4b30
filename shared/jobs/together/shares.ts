// A share is one post of one thing. There are about as many as posts, so they stay in bytes.
import { createHash } from 'node:crypto';
import { type Field, writtenField } from '../../engine/field.ts';
import type { Message, Stored } from '../../engine/stations.ts';
import { ID, numberAt } from '../../engine/value-types.ts';
import { KeyBuilder, SEPARATOR } from '../../tally/key.ts';
import * as Plain from '../../text/plain-codes.ts';
import { plainBytes } from '../fields/plain.ts';
import { Numbering } from './numbering.ts';

export type Share = readonly [account: string, time: string, post: string, shown: string];
/** With the accounts that have a partner of it. Its own is among them, and an account may be there twice. */
export type WithPartners = readonly [...Share, thing: string, ...accounts: string[]];

/** Starts the `post` of a share if that alone tells the post. Tables often number their rows, so an id needs its time. */
export const BY_IDENTITY = '\0';

export const sharingPost: Field<string> = {
  ...writtenField('sharing post', ID, (post, out) => {
    const identity = post.identity ?? post.values?.(':identity')[0];
    const id = identity ? undefined : post.utf8?.('id');
    if (identity) out.text(BY_IDENTITY + identity);
    else if (!id || !out.asciiId(id))
      out.text(ID.encode(post.id || createHash('sha256').update(post.text).digest('base64')));
  }),
  // Of plain posts only retweets are shares, and each of those has an id.
  plain: plainBytes(Plain.ID),
  sourceNames: [':identity'],
};

const numbering = new Numbering();

interface Timed {
  message: Message;
  timeMs: number;
  account: number;
  accountEnd: number;
}

/** The shares of one thing, in the order of time. Each method takes linear time. */
export class Timeline {
  readonly shares: readonly Timed[];
  private readonly accounts: number;

  constructor(messages: readonly Message[]) {
    numbering.clear(messages.length);
    const shares: Timed[] = [];
    for (const message of messages) {
      const account = numbering.numberOf(message.bytes, message.start, message.end);
      shares.push({ message, timeMs: numberAt(message.bytes, numbering.end + 1), account, accountEnd: numbering.end });
    }
    this.shares = shares.sort((a, b) => a.timeMs - b.timeMs);
    this.accounts = numbering.size;
  }

  /** For each share, the number of accounts with a share from so long before it to so long after, both included. */
  accountsAround(beforeMs: number, afterMs: number): number[] {
    const { shares } = this;
    const inSpan = new Array<number>(this.accounts).fill(0);
    let [first, end, accounts] = [0, 0, 0];
    return shares.map(({ timeMs }) => {
      for (; end < shares.length && shares[end]!.timeMs <= timeMs + afterMs; end++)
        if (inSpan[shares[end]!.account]!++ === 0) accounts++;
      for (; shares[first]!.timeMs < timeMs - beforeMs; first++)
        if (--inSpan[shares[first]!.account]! === 0) accounts--;
      return accounts;
    });
  }

  /** Gives the accounts with a share at most `withinMs` from a time, as parts. Each time must follow the one before. */
  accountLists(withinMs: number): (timeMs: number) => Stored {
    const shares = this.thinned(2 * withinMs);
    const line = new KeyBuilder();
    const starts = shares.map(({ message, accountEnd }) => {
      const start = line.length;
      line.appendWords(message.data, message.start, accountEnd);
      line.byte(SEPARATOR);
      return start;
    });
    starts.push(line.length);
    let [first, end] = [0, 0];
    return (timeMs) => {
      while (end < shares.length && shares[end]!.timeMs <= timeMs + withinMs) end++;
      while (shares[first]!.timeMs < timeMs - withinMs) first++;
      return { data: line.data, start: starts[first]!, end: starts[end]! - 1 };
    };
  }

  /** Every span of this length keeps its accounts, each at most twice. Otherwise one account could make the work quadratic. */
  private thinned(spanMs: number): readonly Timed[] {
    const { shares } = this;
    if (shares.length === this.accounts) return shares;
    const kept: (Timed | undefined)[] = [...shares];
    const [last, beforeLastMs] = [
      new Array<number>(this.accounts).fill(-1),
      new Array<number>(this.accounts).fill(-Infinity),
    ];
    for (const [index, { account, timeMs }] of shares.entries()) {
      const previous = last[account]!;
      if (timeMs - beforeLastMs[account]! <= spanMs) kept[previous] = undefined;
      else if (previous >= 0) beforeLastMs[account] = shares[previous]!.timeMs;
      last[account] = index;
    }
    return kept.filter((share) => share !== undefined);
  }
}
