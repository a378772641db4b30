import { extract } from 'tar-stream';
import type { Chunks } from '../../chunks.ts';
import { damagedError } from '../byte-reader.ts';
import { type Member, memberOf } from '../member.ts';

const BLOCK_BYTES = 512;

export async function* members(chunks: Chunks, goesOn = false): AsyncGenerator<Member> {
  const archive = extract();
  let sourceError: unknown;
  const explained = (error: unknown) => sourceError ?? damagedError('tar', error);
  let wake = () => {};
  archive.on('drain', () => wake()).on('close', () => wake());

  const feed = async () => {
    let tail = Buffer.alloc(0);
    for await (const chunk of chunks) {
      if (archive.destroyed) return;
      tail = Buffer.concat([tail, chunk.subarray(-BLOCK_BYTES)]).subarray(-BLOCK_BYTES);
      if (chunk.length === 0 || archive.write(Buffer.from(chunk))) continue;
      await new Promise<void>((resolve) => {
        wake = resolve;
      });
    }
    archive.end(undefined);
    // The library takes an archive that is cut between two members for a whole one.
    return goesOn || tail.every((byte) => byte === 0);
  };
  const feeding = feed().catch((error) => {
    sourceError = error;
    archive.destroy(error);
  });

  async function* contentOf(entry: Chunks): Chunks {
    try {
      yield* entry;
    } catch (error) {
      throw explained(error);
    }
  }

  const entries = archive[Symbol.asyncIterator]();
  try {
    for (;;) {
      const { done, value: entry } = await entries.next().catch((error) => Promise.reject(explained(error)));
      if (done) break;
      const { name, type } = entry.header;
      if (type === 'file' || type === 'contiguous-file') yield* memberOf(name, contentOf(entry as Chunks));
      else entry.resume();
    }
    if (!(await feeding)) throw explained(undefined);
  } finally {
    archive.destroy();
  }
}
