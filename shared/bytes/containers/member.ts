import type { Chunks } from '../chunks.ts';

/** A file in an archive. Its chunks must be read to their end before the next member is asked for. */
export interface Member {
  name: string;
  chunks: Chunks;
}

/** Offers a member whose reader may stop early, or fail, without closing the archive. */
export async function* memberOf(name: string, content: Chunks): AsyncGenerator<Member> {
  const iterator = content[Symbol.asyncIterator]();
  let failure: unknown;
  const next = () =>
    iterator.next().catch((error) => {
      failure = error;
      throw error;
    });
  const chunks: Chunks = { [Symbol.asyncIterator]: () => ({ next }) };
  try {
    yield { name: name.replace(/^(?:\.?\/)+/, ''), chunks };
    if (failure) throw failure;
  } finally {
    await iterator.return?.();
  }
}
