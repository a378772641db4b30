import { createHash } from 'node:crypto';
import pMap from 'p-map';
import type { ReadingOptions } from '../../formats/options.ts';
import { cutInput, type PinnedObject } from '../../input/read.ts';
import { weightByName } from '../../input/weight.ts';
import type { Storage } from '../../storage/storage.ts';
import type { Piece, Split } from '../types.ts';

/** Each file costs a request, so a pack of tiny ones is bounded by count as well as by bytes. */
const MAX_PIECES_PER_SPLIT = 1000;
const SNIFF_CONCURRENCY = 48;

export function digest(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 32);
}

export function splitOf(pieces: Piece[]): Split {
  return {
    id: digest(pieces.map(({ location, etag, range, companions }) => [location, etag, range, companions])),
    pieces,
  };
}

export function pieceBytes({ size, range }: Piece): number {
  return range ? range.end - range.start : size;
}

export function splitBytes({ pieces }: Split): number {
  return pieces.reduce((sum, piece) => sum + pieceBytes(piece), 0);
}

/** A piece's size as plain JSON lines that would take as long. It steers packing and estimates, never a count. */
export function effortBytes(piece: Piece): number {
  return pieceBytes(piece) * (piece.weight ?? weightByName(piece.location));
}

/** How much a mapper is given: at most `limit` by this measure, unless a file cannot be cut. */
export interface SplitSize {
  limit: number;
  measure(piece: Piece): number;
}

function pack(objects: readonly PinnedObject[], { limit, measure }: SplitSize): Split[] {
  const packs: Piece[][] = [];
  let roomBytes = 0;
  for (const object of objects) {
    let current = packs.at(-1);
    if (!current || measure(object) > roomBytes || current.length === MAX_PIECES_PER_SPLIT) {
      current = [];
      packs.push(current);
      roomBytes = limit;
    }
    current.push(object);
    roomBytes -= measure(object);
  }
  return packs.map(splitOf);
}

/** Cuts large files into ranges and packs small ones together. Only the large ones are opened. */
export async function makeSplits(
  storage: Storage,
  objects: readonly PinnedObject[],
  size: SplitSize,
  options: ReadingOptions,
): Promise<Split[]> {
  const large = await pMap(
    objects.filter((object) => size.measure(object) > size.limit),
    async (object) => {
      const count = Math.ceil(size.measure(object) / size.limit);
      // Only the reader of a whole file is given its companions.
      const ranges = object.companions ? undefined : await cutInput(storage, object, count, options);
      return ranges?.map((range) => splitOf([{ ...object, range }])) ?? [splitOf([object])];
    },
    { concurrency: SNIFF_CONCURRENCY },
  );
  const small = objects.filter((object) => size.measure(object) <= size.limit);
  // The largest start first, so that the run does not end on one of them alone.
  return [...large.flat().sort((a, b) => splitBytes(b) - splitBytes(a)), ...pack(small, size)];
}
