import { effortBytes } from '../plan/splits.ts';
import type { Split } from '../types.ts';
import { MODEL } from './model.ts';

/** A quarter of a Lambda's time. Splits that can be cut are planned at one minute. */
const MAX_ORDINARY_SECONDS = 225;

function ordinarySeconds({ pieces }: Pick<Split, 'pieces'>): number {
  return pieces.reduce((sum, piece) => sum + effortBytes(piece), 0) / MODEL.networkBytesPerSecond;
}

/** Whether a split needs the larger mapper. */
export function isHeavy(split: Pick<Split, 'pieces'>): boolean {
  return ordinarySeconds(split) > MAX_ORDINARY_SECONDS;
}
