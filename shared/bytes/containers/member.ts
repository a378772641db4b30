import type { Chunks } from '../chunks.ts';

/** A file in an archive. Its chunks must be read to their end before the next member is asked for. */
export interface Member {
  name: string;
  chunks: Chunks;
}

/** Where in its archive a member's first header is. */
export interface MemberStart {
  name: string;
  start: number;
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
