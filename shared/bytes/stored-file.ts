import { readBytes } from '../storage/objects.ts';
import type { Storage, StoredObject } from '../storage/storage.ts';
import type { Chunks } from './chunks.ts';

export type PinnedObject = Pick<StoredObject, 'location' | 'etag' | 'size'>;

/** A file that can be entered at any byte. A range leaves out its `end`, which may lie past the file's. */
export interface StoredFile {
  readonly location: string;
  readonly size: number;
  readonly etag?: string;
  /** The chunks are borrowed. */
  read(start: number, end: number): Chunks;
  bytes(start: number, end: number): Promise<Buffer>;
}

/** Every read fails if the file has changed since it was listed. */
export function storedFile(storage: Storage, { location, etag, size }: PinnedObject): StoredFile {
  return {
    location,
    size,
    etag,
    read: (start, end) => storage.read(location, { start, end, etag, borrow: true }),
    bytes: (start, end) => readBytes(storage, location, { start, end, etag }),
  };
}
