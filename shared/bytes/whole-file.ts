import { InputError } from '../errors.ts';
import { MIB } from '../text/quantities.ts';
import type { Chunks } from './chunks.ts';
import { MAX_WHOLE_FILE_BYTES } from './limits.ts';

/** Holds a file in memory, for a reader that cannot go through it from start to end. The chunks may be borrowed. */
export async function wholeFile(chunks: Chunks, advice: string, maxBytes = MAX_WHOLE_FILE_BYTES): Promise<Buffer> {
  const parts: Buffer[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    length += chunk.length;
    if (length > maxBytes)
      throw new InputError(`is larger than the ${maxBytes / MIB} MiB that can be held in memory; ${advice}`);
    parts.push(Buffer.from(chunk));
  }
  return Buffer.concat(parts);
}
