export type Chunks = AsyncIterable<Buffer>;

/** How long a live source has to fill a head before a shorter one may do. */
const FULL_HEAD_WAIT_MS = 100;

/** A stream and its first bytes, which `chunks` gives again. */
export interface Peeked {
  head: Buffer;
  /** Whether the stream has ended within `head`. */
  isWhole: boolean;
  chunks: Chunks;
}

/**
 * Reads at least `length` bytes, where there are that many, and gives the whole stream back too.
 * With `isEnough`, a slow source is waited for only until that accepts what has come.
 */
export async function peek(chunks: Chunks, length: number, isEnough?: (head: Buffer) => boolean): Promise<Peeked> {
  const iterator = chunks[Symbol.asyncIterator]();
  const parts: Buffer[] = [];
  let isWhole = false;
  let pending: Promise<IteratorResult<Buffer>> | undefined;
  let timer: NodeJS.Timeout | undefined;
  let deadline =
    isEnough &&
    new Promise<void>((resolve) => {
      timer = setTimeout(resolve, FULL_HEAD_WAIT_MS);
    });
  try {
    for (let seen = 0; seen < length && !isWhole; ) {
      if (!deadline && isEnough?.(Buffer.concat(parts))) break;
      pending ??= iterator.next();
      const next = await (deadline ? Promise.race([pending, deadline]) : pending);
      if (!next) {
        deadline = undefined;
        continue;
      }
      pending = undefined;
      isWhole = next.done === true;
      if (isWhole) break;
      parts.push(Buffer.from(next.value));
      seen += next.value.length;
    }
  } finally {
    clearTimeout(timer);
  }
  let start: Buffer | undefined = parts.length === 1 ? parts[0] : Buffer.concat(parts);
  // A copy, since the head is kept for longer than the rest.
  const head = Buffer.from(start!.subarray(0, length));
  const replay: AsyncIterator<Buffer> = {
    async next() {
      const result = start ? { done: false, value: start } : (pending ?? iterator.next());
      if (!start) pending = undefined;
      start = undefined;
      return result;
    },
    async return() {
      const closed = iterator.return?.();
      // A source that is still waiting for input closes only once that has come.
      if (pending) closed?.catch(() => {});
      else await closed;
      return { done: true, value: undefined };
    },
  };
  return { head, isWhole, chunks: { [Symbol.asyncIterator]: () => replay } };
}

/** Asks for the first chunk now. A failure to get it is raised when the chunks are read. */
export function prefetched(chunks: Chunks): Chunks {
  const iterator = chunks[Symbol.asyncIterator]();
  let first: Promise<IteratorResult<Buffer>> | undefined = iterator.next();
  first.catch(() => {});
  const next = () => {
    const result = first ?? iterator.next();
    first = undefined;
    return result;
  };
  return { [Symbol.asyncIterator]: () => ({ next, return: iterator.return?.bind(iterator) }) };
}

/** Closes a stream that will not be read to its end. */
export async function discard(chunks: Chunks): Promise<void> {
  await chunks[Symbol.asyncIterator]().return?.();
}

export async function* withoutFirst(chunks: Chunks, length: number): Chunks {
  let left = length;
  for await (const chunk of chunks) {
    if (chunk.length > left) yield chunk.subarray(left);
    left = Math.max(0, left - chunk.length);
  }
}

/** `set` and `copy` are ten times as slow where the block lies in shared memory, as zstd's output does. */
export function copyBlock(block: Buffer, target: Buffer, at: number): void {
  if (block.length > 0) target.fill(block, at, at + block.length);
}
