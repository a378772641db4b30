import { KIB } from '../text/quantities.ts';
import { LINE_FEED, type LineBlock, lineBlocks } from './lines.ts';
import type { StoredFile } from './stored-file.ts';

/** How far past its end a range is first requested, in the hope of finishing its last line. */
const OVERRUN_BYTES = 64 * KIB;

/** The lines whose first byte lies in `[start, end)`, each to its end. `startsLine` says that one begins at `start`. */
export async function* lineBlocksInRange(
  { location, size, read }: StoredFile,
  start: number,
  end: number,
  marksTooLong = false,
  { startsLine = start === 0 } = {},
): AsyncGenerator<LineBlock> {
  // One byte early, to see whether a line begins exactly at `start`.
  let position = startsLine ? start : start - 1;
  let firstLine = startsLine ? start : undefined;

  async function* chunks() {
    for (let overrun = OVERRUN_BYTES; position < size; overrun *= 4) {
      const until = Math.min(size, Math.max(position, end) + overrun);
      for await (const chunk of read(position, until)) {
        const chunkStart = position;
        position += chunk.length;
        let from = 0;
        if (firstLine === undefined) {
          from = chunk.indexOf(LINE_FEED) + 1;
          if ((from > 0 ? chunkStart + from : position) >= end) return;
          if (from === 0) continue;
          firstLine = chunkStart + from;
        }
        const lastFeed = position < end ? -1 : chunk.indexOf(LINE_FEED, Math.max(from, end - 1 - chunkStart));
        yield chunk.subarray(from, lastFeed < 0 ? chunk.length : lastFeed + 1);
        if (lastFeed >= 0) return;
      }
      if (position < until) throw new Error(`${location}: ended at byte ${position} of ${size}`);
    }
  }

  // The first line's offset is known only once reading has begun.
  const iterator = chunks();
  try {
    const first = await iterator.next();
    if (first.done) return;
    yield* lineBlocks(startingWith(first.value, iterator), firstLine, marksTooLong);
  } finally {
    await iterator.return();
  }
}

async function* startingWith(first: Buffer, rest: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  yield first;
  yield* rest;
}
