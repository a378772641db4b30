// From posts to pairs, in four passes:
//   things     drops the viral ones and the shares without a partner, adds up the work that is left, and starts on it
//   partners   refuses too much work, or does the rest: it tells each account whose posts are partners of its own
//   sharers    counts an account's posts by partner
//   pairs      keeps those with enough posts on both sides, while `handles` names their accounts
import { constantField } from '../../engine/field.ts';
import type { Relay } from '../../engine/question.ts';
import { messagesTo, type Outbox, type Station } from '../../engine/stations.ts';
import { UsageError } from '../../errors.ts';
import type { SelectionStats } from '../../selection/stats.ts';
import { durationMs } from '../../text/durations.ts';
import { formatCount } from '../../text/quantities.ts';
import type { JobQuestion } from '../job.ts';
import { NEWEST_POST } from '../linking/naming.ts';
import type { JobOptions } from '../options.ts';
import { author, coarseness, notesStation } from './notes.ts';
import { TOGETHER_DEFAULTS } from './options.ts';
import { handles, sighting } from './paired.ts';
import { countingPairs, type PairUse } from './pairs.ts';
import { type Share, sharingPost, Timeline } from './shares.ts';
import { shownThing, thingFields, viralName } from './things.ts';

/** `passes` are those after the pairs are found. */
interface Use extends PairUse, Pick<Relay<SelectionStats>, 'passes' | 'next'> {
  job: string;
}

const WORK = ['work'];
/** So much of the limit a combiner may use before the whole work is known. Most runs need no more. */
const UNASKED_SHARE = 0.1;

/** A question about pairs of accounts that act together. */
export function findingPairs(options: JobOptions, use: Use): JobQuestion {
  const { on = TOGETHER_DEFAULTS.on, within = TOGETHER_DEFAULTS.within, crowd = TOGETHER_DEFAULTS.crowd } = options;
  const { minShared = TOGETHER_DEFAULTS.minShared, maxPairs = TOGETHER_DEFAULTS.maxPairs } = options;
  const withinMs = durationMs(within);
  const notes = notesStation(within, crowd);
  const { sharers, pairs } = countingPairs(minShared, use);

  function* tellAccounts(timeline: Timeline, out: Outbox, around = timeline.accountsAround(withinMs, withinMs)) {
    const accountsAround = timeline.accountLists(withinMs);
    const thing = use.sharesTo ? shownThing(timeline.shares[0]!.message.address) : '';
    for (let index = 0; index < around.length; index++) {
      if (around[index] === 1) continue;
      const { message, timeMs, accountEnd } = timeline.shares[index]!;
      const account = { data: message.data, start: message.start, end: accountEnd };
      yield out.send(sharers, message, account, [message, thing, accountsAround(timeMs)]);
    }
  }

  const partners: Station<Share> = {
    code: 'n',
    check(totals) {
      const work = totals.countOf(WORK);
      if (work > maxPairs)
        throw new UsageError(
          `${use.job} would compare ${formatCount(work)} pairs of a post and another account, and the limit is ${formatCount(maxPairs)}; give a shorter --within, a smaller --crowd or fewer things in --on, or raise --max-pairs`,
        );
    },
    receive: (messages, out) => tellAccounts(new Timeline(messages), out),
  };

  const things: Station<Share> = {
    code: 's',
    fewest: 2,
    receive(messages, out) {
      const like = messages[0]!;
      const timeline = new Timeline(messages);
      if (messages.length > crowd && timeline.accountsAround(0, withinMs).some((accounts) => accounts > crowd))
        return out.send(notes, like, 'viral', [viralName(messages)], messages.length);
      const around = timeline.accountsAround(withinMs, withinMs);
      const work = around.reduce((sum, accounts) => sum + accounts - 1, 0);
      if (work === 0) return;
      out.totalsOut.add(WORK, work);
      const workSoFar = out.totalsOut.countOf(WORK);
      if (workSoFar <= maxPairs * UNASKED_SHARE) return tellAccounts(timeline, out, around);
      // The run will be refused, and goes on only to tell by how much.
      if (workSoFar > maxPairs) return;
      const thing = like.storedAddress;
      for (const [index, { message }] of timeline.shares.entries())
        if (around[index]! > 1) out.send(partners, message, thing, [message]);
    },
  };

  const account = author(use.job);
  const { thing, shown } = thingFields(use.job, on, options, use.sharesTo !== undefined);
  return {
    key: messagesTo(things, thing, { account, time: NEWEST_POST.time, sharingPost, shown }),
    hasOwnCount: true,
    step: {
      besides: [
        { key: messagesTo(handles, account, { sighting }), greatest: NEWEST_POST },
        { key: messagesTo(notes, constantField('coarse'), { unit: coarseness(use.job, withinMs) }) },
      ],
      passes: [[things], [partners, notes], [sharers], [pairs, handles], ...use.passes],
      next: use.next,
      recordsAreWhole: true,
    },
  };
}
