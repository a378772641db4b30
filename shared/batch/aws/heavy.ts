import { MIB } from '../../text/quantities.ts';
import { effortBytes, splitBytes } from '../plan/splits.ts';
import type { Split } from '../types.ts';
import { MODEL } from './model.ts';

/** A quarter of a Lambda's time. Splits that can be cut are planned at one minute. */
const MAX_ORDINARY_SECONDS = 225;
/** What the ordinary mapper can spare for the window of a zstd file. */
const MAX_ORDINARY_MEMORY_BYTES = 128 * MIB;

function ordinarySeconds({ pieces }: Split): number {
  return pieces.reduce((sum, piece) => sum + effortBytes(piece), 0) / MODEL.networkBytesPerSecond;
}

/** Whether a split needs the larger mapper. */
export function isHeavy(split: Split): boolean {
  return (
    ordinarySeconds(split) > MAX_ORDINARY_SECONDS ||
    split.pieces.some(({ memoryBytes = 0 }) => memoryBytes > MAX_ORDINARY_MEMORY_BYTES)
  );
}

/** How long the mapper that gets this split is taken to read it. The larger one has more CPU, and the same network. */
export function readingSeconds(split: Split): number {
  if (!isHeavy(split)) return ordinarySeconds(split);
  return Math.max(ordinarySeconds(split) / MODEL.heavyMapperSpeedUp, splitBytes(split) / MODEL.networkBytesPerSecond);
}
