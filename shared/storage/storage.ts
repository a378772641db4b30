import { InputError } from '../errors.ts';

/** A location is an absolute path or an `s3://bucket/key` URL. */
export interface StoredObject {
  location: string;
  size: number;
  /** Changes whenever the content does. */
  etag: string;
  modifiedMs: number;
  /** Equal for all the names that links give one local file. */
  inode?: string;
}

/** Bytes `[start, end)` of an object. */
export interface ByteRange {
  location: string;
  start: number;
  end: number;
}

export interface ReadOptions {
  start?: number;
  /** Excluded; may lie past the object's end. */
  end?: number;
  /** The read fails unless the object still has this ETag. */
  etag?: string;
  /** Lets the storage reuse a chunk's memory once the next chunk is asked for. */
  borrow?: boolean;
}

/** Nothing is visible until `close` returns, and then all of it is. */
export interface ObjectWriter {
  write(bytes: Uint8Array | string): Promise<void>;
  /** Appends part of another object of the same storage. */
  copy(range: ByteRange): Promise<void>;
  close(): Promise<void>;
  abort(): Promise<void>;
}

export interface Storage {
  /** Every object below a folder, at any depth, in no promised order. */
  list(folder: string): AsyncIterable<StoredObject>;
  stat(location: string): Promise<StoredObject | undefined>;
  read(location: string, options?: ReadOptions): AsyncIterable<Buffer>;
  create(location: string): Promise<ObjectWriter>;
  /** Writes a small object unless one is there. Of several callers at one moment, only one writes. */
  createIfAbsent(location: string, content: string): Promise<void>;
  /** Succeeds also where there is nothing to remove. A location that ends in `/` names an empty folder. */
  remove(location: string): Promise<void>;
  /** Gives an object a second, unused name without copying it, and says whether that was possible. */
  link?(from: string, to: string): Promise<boolean>;
  /** The region of a location that has been listed or read, if it is not this machine's. Reading from there is billed. */
  foreignRegion?(location: string): Promise<string | undefined>;
}

export function isSameObject(a: StoredObject, b: StoredObject): boolean {
  // The size is compared too, since some network file systems give every file the same inode number.
  return a.location === b.location || (a.inode !== undefined && a.inode === b.inode && a.size === b.size);
}

export function changedError(location: string): InputError {
  return new InputError(`${location}: changed during the run; run again once it is at rest`);
}

export function missingError(location: string): InputError {
  return new InputError(`${location}: no such file`);
}
