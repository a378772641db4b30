import { cutInput, readInputRange } from '../../shared/input/read.ts';
import { borrowed, collector } from './reading.ts';

/** One file in a storage of its own, which counts the bytes that are fetched. */
export function heldFile(content, location) {
  const bytes = Buffer.from(content);
  const storage = {
    fetchedBytes: 0,
    async *read(_, { start = 0, end = bytes.length, borrow } = {}) {
      const part = bytes.subarray(start, end);
      storage.fetchedBytes += part.length;
      if (borrow) yield* borrowed(part, 4096);
      else yield Buffer.from(part);
    },
  };
  return { storage, object: { location, etag: '1', size: bytes.length } };
}

/** Reads a file as the planner would cut it for `count` mappers. The result is that of `read`, with the ranges. */
export async function readInRanges(content, count, { name = 'input', skipsOriginals, ...options } = {}) {
  const { storage, object } = heldFile(content, name);
  const ranges = await cutInput(storage, object, count, options);
  const { found, sink } = collector();
  for (const range of ranges ?? []) await readInputRange(storage, object, range, options, { ...sink, skipsOriginals });
  const texts = found.posts.map(({ text }) => text);
  return { ...found, texts, warnings: [...new Set(found.warnings)], ranges, fetchedBytes: storage.fetchedBytes };
}
