import pMap from 'p-map';
import { FRAME_MAGIC, zstdWindowBytes } from '../../bytes/containers/zstd/frame.ts';
import { storedFile } from '../../bytes/stored-file.ts';
import { InputError } from '../../errors.ts';
import type { ReadingOptions } from '../../formats/options.ts';
import type { PinnedObject } from '../../input/read.ts';
import { type Survey, surveyFile } from '../../input/survey.ts';
import { weightByContent } from '../../input/weight.ts';
import type { Storage } from '../../storage/storage.ts';
import { MIB } from '../../text/quantities.ts';
import type { Piece } from '../types.ts';

/** A wrong guess from a smaller file's name costs a mapper a second at most. */
const MIN_OPENED_BYTES = MIB;
const MAX_OPENED_FILES = 500;
const CONCURRENCY = 16;
const ZSTD_MAGIC = Buffer.from(Uint32Array.of(FRAME_MAGIC).buffer);

/** The window of a zstd file, or of one near the start of an archive. A chance match costs only a larger mapper. */
function windowBytes({ container, head }: Survey): number | undefined {
  if (container !== 'zstd' && container !== 'tar' && container !== 'zip') return undefined;
  const start = head.indexOf(ZSTD_MAGIC);
  return start < 0 ? undefined : zstdWindowBytes(head.subarray(start));
}

async function weigh(storage: Storage, object: PinnedObject, options: ReadingOptions): Promise<Piece> {
  try {
    const survey = await surveyFile(storedFile(storage, object), options);
    const weight = await weightByContent(survey);
    return { ...object, weight, container: survey.container, memoryBytes: windowBytes(survey) };
  } catch (error) {
    // Whatever is wrong with the file is reported by whoever goes on to read it.
    if (error instanceof InputError) return object;
    throw error;
  }
}

function endingOf(location: string): string {
  return /\.[a-z]\w{0,7}$/i.exec(location)?.[0] ?? '';
}

/**
 * Opens the largest files, since a name may not say how much work a file is. Further large files are taken to be like
 * the smallest opened one with the same ending, and the rest are judged by their names.
 */
export async function weighed(
  storage: Storage,
  objects: readonly PinnedObject[],
  options: ReadingOptions,
): Promise<Piece[]> {
  const large = objects.filter(({ size }) => size >= MIN_OPENED_BYTES).sort((a, b) => b.size - a.size);
  const pieces = await pMap(large.slice(0, MAX_OPENED_FILES), (object) => weigh(storage, object, options), {
    concurrency: CONCURRENCY,
  });
  const byLocation = new Map(pieces.map((piece) => [piece.location, piece]));
  const byEnding = new Map(pieces.map((piece) => [endingOf(piece.location), piece]));
  for (const object of large.slice(MAX_OPENED_FILES)) {
    const { weight, container, memoryBytes } = byEnding.get(endingOf(object.location)) ?? {};
    // A spread with further fields would give each of these objects a hidden class of its own.
    const { location, etag, size, companions } = object;
    byLocation.set(location, { location, etag, size, companions, weight, container, memoryBytes });
  }
  return objects.map((object) => byLocation.get(object.location) ?? object);
}
