import * as v from 'valibot';
import { options } from '../../options/declare.ts';
import { names, oneOf, positiveInteger, toggle } from '../../options/kinds.ts';
import { duration } from '../../text/durations.ts';
import { formatCount } from '../../text/quantities.ts';

export const THING_KINDS = ['retweet', 'text', 'link', 'domain', 'hashtag', 'mention'] as const;
export type ThingKind = (typeof THING_KINDS)[number];

export const TOGETHER_DEFAULTS = {
  on: ['retweet', 'link', 'text'] as ThingKind[],
  within: '60s',
  minShared: 2,
  crowd: 500,
  maxPairs: 50_000_000,
};

const ON = `must be a list of ${THING_KINDS.join(', ')}`;
const thingKinds = { ...names(), schema: v.pipe(v.array(oneOf(THING_KINDS).schema, ON), v.nonEmpty(ON)) };
const { on, within, minShared, crowd, maxPairs } = TOGETHER_DEFAULTS;

/** The options of `coordination` and `clusters`. */
export const togetherOptionEntries = options('Acting together', {
  on: { kind: thingKinds, help: `what posts share: ${THING_KINDS.join(', ')} (default: ${on})` },
  within: {
    kind: { schema: duration, argument: 'duration' },
    help: `how far apart two posts may be, such as 10s or 5m (default: ${within})`,
  },
  minShared: { kind: positiveInteger(), help: `posts that each of two accounts needs (default: ${minShared})` },
  crowd: {
    kind: positiveInteger(),
    help: `leave out what more accounts than this shared in one such span (default: ${crowd})`,
  },
  maxPairs: {
    kind: positiveInteger(),
    help: `refuse to compare more pairs than this (default: ${formatCount(maxPairs)})`,
  },
  loose: { kind: toggle, help: 'also for copies: compare only the words of texts' },
});
