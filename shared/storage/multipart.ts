import { pMapIterable } from 'p-map';
import { InputError } from '../errors.ts';
import { GIB, MIB } from '../text/quantities.ts';
import { readBytes } from './objects.ts';
import type { ByteRange, ObjectWriter, Storage } from './storage.ts';

/** S3's limits on an object that is written in parts. Only the last part may be smaller than the least. */
export const PART_LIMITS = { minBytes: 5 * MIB, maxBytes: 5 * GIB, count: 10_000 } as const;

/** An object that is being written in parts. Any process that knows this can add to it. */
export interface Upload {
  location: string;
  id: string;
}

/** An upload, and the tags of its first parts in order. */
export interface BegunUpload {
  upload: Upload;
  tags: readonly string[];
}

export interface Multipart {
  begin(location: string): Promise<Upload>;
  /** Makes a part, numbered from 1, of these bytes of other objects, and returns its tag. */
  joinPart(upload: Upload, number: number, ranges: readonly ByteRange[]): Promise<string>;
  /** False once the upload has been completed, or given up. */
  isOpen(upload: Upload): Promise<boolean>;
  /** A writer that goes on after those parts. Its `abort` keeps them, for the next attempt. */
  resume(begun: BegunUpload): ObjectWriter;
}

export interface MultipartStorage extends Storage {
  readonly multipart: Multipart;
}

export function multipartOf(storage: Storage | MultipartStorage): Multipart {
  if ('multipart' in storage) return storage.multipart;
  throw new Error('this storage cannot write an object in parts');
}

/** A part is fetched in pieces of at most this size, this many at once, to hide the wait for each first byte. */
export const FETCHES = { maxBytes: 8 * MIB, atOnce: 12 } as const;

export function bytesIn(ranges: readonly ByteRange[]): number {
  return ranges.reduce((sum, { start, end }) => sum + end - start, 0);
}

/** Cuts a range into equal ones of at most `maxBytes`. */
export function evenRanges({ location, start, end }: ByteRange, maxBytes: number): ByteRange[] {
  const count = Math.ceil((end - start) / maxBytes);
  const boundary = (index: number) => start + Math.round(((end - start) * index) / count);
  return Array.from({ length: count }, (_, index) => ({ location, start: boundary(index), end: boundary(index + 1) }));
}

/** The bytes of these ranges, in order. */
export function readRanges(storage: Storage, ranges: readonly ByteRange[]): AsyncIterable<Buffer> {
  const fetchWhole = async ({ location, start, end }: ByteRange) => {
    const bytes = await readBytes(storage, location, { start, end });
    if (bytes.length < end - start) throw new InputError(`${location}: is cut off; remove its folder and run again`);
    return bytes;
  };
  const pieces = ranges.flatMap((range) => evenRanges(range, FETCHES.maxBytes));
  return pMapIterable(pieces, fetchWhole, { concurrency: FETCHES.atOnce });
}
