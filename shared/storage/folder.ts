import fs from 'node:fs';
import { basename, dirname } from 'node:path';
import { codeOf, InputError, messageOf } from '../errors.ts';
import { KIB, MIB } from '../text/quantities.ts';
import { lendWithRoom, ROOM_BYTES } from './lent.ts';
import { joinLocation } from './location.ts';
import {
  changedError,
  missingError,
  type ObjectWriter,
  type ReadOptions,
  type Storage,
  type StoredObject,
} from './storage.ts';

/** Large enough that what each chunk costs in promises and calls hardly shows, and still in the processor's cache. */
const CHUNK_BYTES = 2 * MIB;
const PAGE_BYTES = 4 * KIB;
const spareChunks: Buffer[] = [];

function describe(location: string, stats: fs.BigIntStats): StoredObject {
  // The change time also catches a rewrite that restores the modification time.
  const etag = `${stats.size}-${stats.mtimeNs}-${stats.ctimeNs}`;
  return {
    location,
    size: Number(stats.size),
    etag,
    modifiedMs: Number(stats.mtimeMs),
    inode: `${stats.dev}-${stats.ino}`,
  };
}

function statIfPresent(path: string): fs.BigIntStats | undefined {
  try {
    return fs.statSync(path, { bigint: true, throwIfNoEntry: false });
  } catch (error) {
    if (codeOf(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}

function* walk(folder: string, ancestors: readonly string[]): Generator<StoredObject> {
  // A symbolic link may lead back to a folder above it.
  const real = fs.realpathSync(folder);
  if (ancestors.includes(real)) return;
  for (const name of fs.readdirSync(folder)) {
    const path = joinLocation(folder, name);
    const stats = statIfPresent(path);
    if (stats?.isDirectory()) yield* walk(path, [...ancestors, real]);
    else if (stats?.isFile()) yield describe(path, stats);
  }
}

function openForReading(path: string): number {
  try {
    return fs.openSync(path, 'r');
  } catch (error) {
    if (codeOf(error) === 'ENOENT') throw missingError(path);
    if (codeOf(error) === 'EACCES') throw new InputError(`${path}: permission denied`);
    throw error;
  }
}

async function* read(
  path: string,
  { start = 0, end = Infinity, etag, borrow }: ReadOptions = {},
): AsyncGenerator<Buffer> {
  const file = openForReading(path);
  const spare = spareChunks.pop() ?? Buffer.allocUnsafeSlow(ROOM_BYTES + CHUNK_BYTES + PAGE_BYTES);
  // A large buffer starts 16 bytes into a page, and an AMD EPYC is five times as slow to copy a page to just there.
  const buffer = spare.subarray(ROOM_BYTES + ((start + PAGE_BYTES / 2) % PAGE_BYTES));
  try {
    for (let position = start; position < end; ) {
      const length = fs.readSync(file, buffer, 0, Math.min(CHUNK_BYTES, end - position), position);
      if (etag && describe(path, fs.fstatSync(file, { bigint: true })).etag !== etag) throw changedError(path);
      if (length === 0) return;
      position += length;
      yield borrow ? lendWithRoom(buffer.subarray(0, length)) : Buffer.from(buffer.subarray(0, length));
    }
  } finally {
    spareChunks.push(spare);
    fs.closeSync(file);
  }
}

/** The system names no file where a write fails, and otherwise only the hidden draft. */
function writing<T>(path: string, act: () => T): T {
  try {
    return act();
  } catch (cause) {
    throw Object.assign(new Error(`${path}: cannot be written: ${messageOf(cause)}`, { cause }), {
      code: codeOf(cause),
    });
  }
}

/** Whether a file is one that `create` has not finished. */
export function isDraft(name: string): boolean {
  return /^\..+\.\w+\.[\da-z]{8,14}\.tmp$/.test(name);
}

async function create(path: string): Promise<ObjectWriter> {
  writing(path, () => fs.mkdirSync(dirname(path), { recursive: true }));
  const mark = Math.random().toString(36).slice(2, 13).padEnd(11, '0');
  const draft = joinLocation(dirname(path), `.${basename(path)}.${mark}.tmp`);
  let file: number | undefined = writing(path, () => fs.openSync(draft, 'wx'));
  const release = () => {
    if (file !== undefined) fs.closeSync(file);
    file = undefined;
  };
  const write = async (bytes: Uint8Array | string) => writing(path, () => fs.writeFileSync(file as number, bytes));
  return {
    write,
    async copy({ location, start, end }) {
      for await (const chunk of read(location, { start, end, borrow: true })) await write(chunk);
    },
    async close() {
      writing(path, () => {
        release();
        fs.renameSync(draft, path);
      });
    },
    async abort() {
      release();
      fs.rmSync(draft, { force: true });
    },
  };
}

/** Local files. Calls are synchronous inside: each worker thread has its core to itself. */
export const folderStorage: Storage = {
  async *list(folder) {
    if (statIfPresent(folder)?.isDirectory()) yield* walk(folder, []);
  },
  async stat(location) {
    const stats = statIfPresent(location);
    return stats?.isFile() ? describe(location, stats) : undefined;
  },
  read,
  create,
  async createIfAbsent(path, content) {
    writing(path, () => fs.mkdirSync(dirname(path), { recursive: true }));
    try {
      writing(path, () => fs.writeFileSync(path, content, { flag: 'wx' }));
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error;
    }
  },
  async remove(location) {
    if (!location.endsWith('/')) fs.rmSync(location, { force: true });
    else if (fs.existsSync(location) && fs.readdirSync(location).length === 0) fs.rmdirSync(location);
  },
  async link(from, to) {
    try {
      fs.mkdirSync(dirname(to), { recursive: true });
      fs.linkSync(fs.realpathSync(from), to);
      return true;
    } catch {
      // Not every file system has hard links. The caller copies instead, and meets any other fault there.
      return false;
    }
  },
};
