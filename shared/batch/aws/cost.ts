import type { CloudCost } from '../../results/summary.ts';
import type { Usage } from '../types.ts';

/** List prices in us-east-1, in US dollars, without the free tier. */
export const PRICES = {
  lambdaGigabyteSecond: 0.0000133334,
  lambdaCall: 0.2 / 1e6,
  stateTransition: 0.025 / 1000,
  s3Read: 0.0004 / 1000,
  s3Write: 0.005 / 1000,
  storedByteDay: 0.023 / 1e9 / 30,
  /** From S3 to another region. */
  transferredByte: 0.02 / 1e9,
} as const;

/** A child execution is billed for its start, its task and its end, and a mapper's also for the choice of a Lambda. */
const TRANSITIONS_PER_CALL = 4;
const TRANSITIONS_PER_RUN = 8;

/** What these Lambda calls cost, with their requests and their states. */
export function runningDollars(usage: Usage): number {
  return (
    usage.gigabyteSeconds * PRICES.lambdaGigabyteSecond +
    usage.invocations * (PRICES.lambdaCall + TRANSITIONS_PER_CALL * PRICES.stateTransition) +
    usage.reads * PRICES.s3Read +
    usage.writes * PRICES.s3Write
  );
}

/** What a whole run with this usage costs while it runs. */
export function estimateCost(usage: Usage): CloudCost {
  const dollars = runningDollars(usage) + TRANSITIONS_PER_RUN * PRICES.stateTransition;
  return {
    lambdaCalls: usage.invocations,
    lambdaSeconds: Number(usage.seconds.toFixed(2)),
    lambdaGigabyteSeconds: Number(usage.gigabyteSeconds.toFixed(2)),
    s3Reads: usage.reads,
    s3Writes: usage.writes,
    stateTransitions: TRANSITIONS_PER_RUN + TRANSITIONS_PER_CALL * usage.invocations,
    estimatedDollars: Number(dollars.toPrecision(3)),
  };
}

/** Cents, or two digits of a smaller amount. */
export function formatDollars(amount: number): string {
  const decimals = amount > 0 ? Math.max(2, 1 - Math.floor(Math.log10(amount))) : 2;
  return `$${amount.toFixed(Math.min(decimals, 12))}`;
}
