import { type Chunks, discard } from '../bytes/chunks.ts';
import { type PinnedObject as Pinned, storedFile } from '../bytes/stored-file.ts';
import { InputError } from '../errors.ts';
import type { ReadingOptions } from '../formats/options.ts';
import type { Storage } from '../storage/storage.ts';
import { type Accompanied, readCompanions } from './companions.ts';
import type { FileRange, RangeReport } from './cutters/range.ts';
import { CUTTERS, cutterNamed } from './cutters/registry.ts';
import { giveUp, maySkip, withFileName } from './faults.ts';
import type { InputSink, Reading } from './sink.ts';
import { surveyFile } from './survey.ts';
import { Unpacker } from './unpack.ts';

export type { InputSink } from './sink.ts';

export type PinnedObject = Accompanied<Pinned> & { weight?: number; container?: string; memoryBytes?: number };

/**
 * Reads a file of any format from its first byte. The chunks may be borrowed.
 * `unpack.ts` takes off its containers, and `plain-file.ts` gives what is inside them to a format.
 */
export function readInput(
  name: string,
  chunks: Chunks,
  options: ReadingOptions,
  sink: InputSink,
  surroundings?: Surroundings,
): Promise<void> {
  return new Unpacker({ name, options, sink, ...surroundings }).read(chunks);
}

/** What a stored file offers beyond a pipe: any of its bytes, as Parquet needs, and the files that complete it. */
export type Surroundings = Pick<Reading, 'file' | 'companions'>;

/** As `readInput`, for the chunks of a stored file. A companion that cannot be read costs the whole file. */
export async function readStoredFile(
  storage: Storage,
  object: PinnedObject,
  chunks: Chunks,
  options: ReadingOptions,
  sink: InputSink,
): Promise<void> {
  const reading: Reading = { name: object.location, options, sink, file: storedFile(storage, object) };
  try {
    reading.companions = await readCompanions(storage, object);
  } catch (error) {
    await discard(chunks);
    if (!(error instanceof InputError)) throw error;
    if (!object.companions?.every(({ location }) => maySkip(error, { ...reading, name: location }))) throw error;
    return giveUp(sink, reading.name, withFileName(error, reading.name));
  }
  return new Unpacker(reading).read(chunks);
}

/** Cuts a file into about `count` ranges of equal size, so that no mapper is left with a sliver, if it can be cut. */
export async function cutInput(
  storage: Storage,
  object: PinnedObject,
  count: number,
  options: ReadingOptions,
): Promise<FileRange[] | undefined> {
  const { location, size } = object;
  const targets = Array.from({ length: count - 1 }, (_, index) => Math.round((size / count) * (index + 1)));
  try {
    const survey = await surveyFile(storedFile(storage, object), options);
    const format = survey.plain?.format.name ?? '';
    for (const cutter of CUTTERS) {
      const found = await cutter.cut(survey, targets, options);
      if (!found) continue;
      const starts = [...new Set([0, ...found])].filter((start) => start < size).sort((a, b) => a - b);
      return starts.map((start, index) => ({ by: cutter.name, format, start, end: starts[index + 1] ?? size }));
    }
    return undefined;
  } catch (error) {
    // The mapper that gets the whole object meets the same fault, and knows whether to skip it.
    if (error instanceof InputError && options.skipUnreadable) return undefined;
    throw error instanceof InputError ? withFileName(error, location) : error;
  }
}

/** Reads one of the ranges that `cutInput` gave. */
export async function readInputRange(
  storage: Storage,
  object: PinnedObject,
  range: FileRange,
  options: ReadingOptions,
  sink: InputSink,
): Promise<RangeReport | undefined> {
  const name = object.location;
  try {
    return await cutterNamed(range.by).read(storedFile(storage, object), range, { name, options, sink });
  } catch (error) {
    throw error instanceof InputError ? withFileName(error, name) : error;
  }
}
