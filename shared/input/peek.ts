import { type Chunks, type Peeked, peek } from '../bytes/chunks.ts';
import { containerOf } from '../bytes/containers/registry.ts';
import { encodingOf } from '../bytes/encoding.ts';
import { LINE_FEED } from '../bytes/lines.ts';
import { KIB } from '../text/quantities.ts';
import { headOf, structuredFormatOf } from './recognise.ts';
import type { Reading } from './sink.ts';

/** A format is recognised by this much of a file. */
export const HEAD_BYTES = 64 * KIB;

/** Reads the head of a file. A live source is waited for only until it has shown what it is. */
export function peekAtFile(chunks: Chunks, reading: Reading): Promise<Peeked> {
  return peek(chunks, HEAD_BYTES, reading.sink.isLive ? (start) => showsFormat(start, reading) : undefined);
}

function showsFormat(start: Buffer, { name, options }: Reading): boolean {
  if (containerOf(start)) return true;
  if (!start.includes(LINE_FEED)) return false;
  const encoding = encodingOf(start, options.encoding);
  if (encoding.basis === 'wide' || options.format) return true;
  return structuredFormatOf(headOf(name, start, false, encoding), options) !== undefined;
}
