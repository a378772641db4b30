import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import type { Chunks } from '../../chunks.ts';
import { BlockFinder } from './blocks.ts';
import { type Batch, Decoder, MAX_BATCHES_AHEAD } from './decoder.ts';
import { DecodingThread } from './thread.ts';

/** A smaller file is unpacked in less time than a thread takes to start. */
const BATCHES_BEFORE_THREAD = 16;
const HAS_SECOND_CORE = availableParallelism() > 1;

interface Unpacker {
  decoder: Decoder;
  thread?: DecodingThread;
}

/** Shared memory is given back late, so the next file takes over that of the last. */
const idle: Unpacker[] = [];

/** A file's batches, and `undefined` wherever the input pauses, ends or fails. */
async function* batchesOf(chunks: Chunks, decoder: Decoder): AsyncGenerator<Batch | undefined> {
  const finder = new BlockFinder();
  function* pause() {
    const batch = decoder.flush();
    if (batch) yield batch;
    yield undefined;
  }
  try {
    for await (const chunk of chunks) {
      for (const block of finder.push(chunk)) {
        const batch = decoder.add(block);
        if (batch) yield batch;
      }
      // A live source stops between blocks, and what it has sent must not wait for more.
      if (finder.isBetweenBlocks) yield* pause();
    }
    finder.end();
  } catch (error) {
    yield* pause();
    throw error;
  }
  yield* pause();
}

/** Decodes ahead of the reader on another thread, once the file proves large. The chunks are borrowed. */
export async function* decompress(chunks: Chunks): Chunks {
  const unpacker = idle.pop() ?? { decoder: new Decoder() };
  const { decoder } = unpacker;
  const queue: { batch: Batch; isSound: boolean | Promise<boolean> }[] = [];
  let batches = 0;
  decoder.startFile();
  try {
    for await (const batch of batchesOf(chunks, decoder)) {
      const isLarge = ++batches > BATCHES_BEFORE_THREAD && HAS_SECOND_CORE;
      if (isLarge) unpacker.thread ??= new DecodingThread(decoder);
      // Local reads never wait, so the thread's start is heard only if this loop does.
      if (isLarge && !unpacker.thread?.isReady) await setImmediate();
      const thread = isLarge && unpacker.thread?.isReady ? unpacker.thread : undefined;
      if (batch) queue.push({ batch, isSound: (thread ?? decoder).decode(batch) });
      while (queue.length > (batch && thread ? MAX_BATCHES_AHEAD : 0)) {
        const next = queue.shift()!;
        yield* decoder.output(next.batch, await next.isSound);
      }
    }
  } finally {
    await Promise.allSettled(queue.map(({ isSound }) => isSound));
    idle.push(unpacker);
  }
}
