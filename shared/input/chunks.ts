export type Chunks = AsyncIterable<Buffer>;

/** Reads at least `length` bytes, where there are that many, and gives the whole stream back too. */
export async function peek(
  chunks: Chunks,
  length: number,
): Promise<{ head: Buffer; isWhole: boolean; chunks: Chunks }> {
  const iterator = chunks[Symbol.asyncIterator]();
  const parts: Buffer[] = [];
  let isWhole = false;
  for (let seen = 0; seen < length && !isWhole; ) {
    const next = await iterator.next();
    isWhole = next.done === true;
    if (isWhole) break;
    parts.push(Buffer.from(next.value));
    seen += next.value.length;
  }
  let start: Buffer | undefined = parts.length === 1 ? parts[0] : Buffer.concat(parts);
  const head = start!.subarray(0, length);
  const replay: AsyncIterator<Buffer> = {
    async next() {
      const value = start;
      start = undefined;
      return value ? { done: false, value } : iterator.next();
    },
    return: async () => (await iterator.return?.()) ?? { done: true, value: undefined },
  };
  return { head, isWhole, chunks: { [Symbol.asyncIterator]: () => replay } };
}

/** Copies borrowed chunks, for a consumer that keeps them or reads ahead. */
export async function* owned(chunks: Chunks): Chunks {
  for await (const chunk of chunks) yield Buffer.from(chunk);
}

/** Closes a stream that will not be read to its end. */
export async function discard(chunks: Chunks): Promise<void> {
  await chunks[Symbol.asyncIterator]().return?.();
}
