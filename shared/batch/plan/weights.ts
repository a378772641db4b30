import pMap from 'p-map';
import { FRAME_MAGIC, zstdWindowBytes } from '../../bytes/containers/zstd/frame.ts';
import { storedFile } from '../../bytes/stored-file.ts';
import { InputError } from '../../errors.ts';
import type { ReadingOptions } from '../../formats/options.ts';
import type { PinnedObject } from '../../input/read.ts';
import { type Survey, surveyFile } from '../../input/survey.ts';
import { weightByContent, weightByName } from '../../input/weight.ts';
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

type Weighing = Pick<Piece, 'weight' | 'container' | 'memoryBytes'>;

async function weigh(storage: Storage, object: PinnedObject, options: ReadingOptions): Promise<Weighing> {
  try {
    const survey = await surveyFile(storedFile(storage, object), options);
    const weight = await weightByContent(survey);
    return { weight, container: survey.container, memoryBytes: windowBytes(survey) };
  } catch (error) {
    // Whatever is wrong with the file is reported by whoever goes on to read it.
    if (error instanceof InputError) return {};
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
  const opened = large.slice(0, MAX_OPENED_FILES);
  const weighings = await pMap(opened, (object) => weigh(storage, object, options), { concurrency: CONCURRENCY });
  const byLocation = new Map(opened.map(({ location }, index) => [location, weighings[index]!]));
  const byEnding = new Map(opened.map(({ location }, index) => [endingOf(location), weighings[index]!]));
  return objects.map(({ location, etag, size, companions }) => {
    const known = size < MIN_OPENED_BYTES ? undefined : (byLocation.get(location) ?? byEnding.get(endingOf(location)));
    const { weight = weightByName(location), container, memoryBytes } = known ?? {};
    // A spread with further fields would give each of these objects a hidden class of its own.
    return { location, etag, size, companions, weight, container, memoryBytes };
  });
}
