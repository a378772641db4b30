import { forEachLine } from '../../bytes/lines.ts';
import { KIB } from '../../text/quantities.ts';
import type { Head, LineFormat, StreamFormat } from '../format.ts';
import { extensionOf } from '../head.ts';
import { skipsLongLine } from './feed-text.ts';

const MARKUP_START = /^\s*(?:\{\s*["}]|\[\s*[{"\]]|<(?!doc\b)[?!a-z]|\{\\rtf)/i;
/** The lines that WikiExtractor puts around each page of a Wikipedia dump. */
const DOC_TAG = /^<\/?doc\b[^>]*>$/;
/** Enough to judge by. */
const SAMPLE_LENGTH = 8 * KIB;
const PIECE_BYTES = 256 * KIB;

function shareOf(text: string, pattern: RegExp): number {
  return (text.match(pattern)?.length ?? 0) / text.length;
}

/** Whether each line has the same number of some separator that prose would follow with a space. */
function isTable(sample: string): boolean {
  const lines = sample
    .split('\n')
    .slice(0, -1)
    .filter((line) => line.trim() !== '');
  return [/(?<=.)\t/g, /,(?!\s)/g, /;(?!\s)/g].some((separator) => {
    const [first, ...rest] = lines.map((line) => line.match(separator)?.length ?? 0);
    return first && rest.length > 0 && rest.every((count) => count === first);
  });
}

/** Binary files, and those whose names promise another format, are turned away before this is asked. */
function isProse({ name, text }: Head): boolean {
  const sample = text.trimStart().slice(0, SAMPLE_LENGTH);
  if (MARKUP_START.test(sample)) return false;
  if (['txt', 'text'].includes(extensionOf(name))) return true;
  return shareOf(sample, /[\p{L}\p{M}\s]/gu) >= 0.75 && shareOf(sample, /\s/g) >= 0.04 && !isTable(sample);
}

/** Prose, a record for each line. */
export const plainText: LineFormat = {
  name: 'text',
  yields: 'document',
  recognises: isProse,
  readLines({ bytes, offset }, sink, options) {
    forEachLine(bytes, (start, end) => {
      if (skipsLongLine(offset + start, end - start, sink, options)) return;
      const text = bytes.toString('utf8', start, end);
      if (!DOC_TAG.test(text)) sink.record({ kind: 'document', text }, offset + start);
    });
  },
};

/** Where to cut so as to part no name, or failing that no word or character. */
function endOfPiece(bytes: Buffer): number {
  const piece = bytes.subarray(0, PIECE_BYTES);
  for (const boundary of ['\n', '\r', '. ', ' ']) {
    const at = piece.lastIndexOf(boundary);
    if (at >= 0) return at + boundary.length;
  }
  let end = PIECE_BYTES;
  while (end > PIECE_BYTES - 3 && (bytes[end]! & 0xc0) === 0x80) end--;
  return end;
}

/** Prose with no line breaks to split it at, as some dumps are. One mapper reads it, in pieces. */
export const unbrokenText: StreamFormat = {
  name: 'unbroken-text',
  yields: 'document',
  recognises: (head) => !head.isWhole && !head.text.includes('\n') && isProse(head),
  async read(chunks, sink, options) {
    let pending = Buffer.alloc(0);
    let offset = 0;
    const deliver = (length: number) => {
      plainText.readLines({ bytes: pending.subarray(0, length), offset }, sink, options);
      pending = pending.subarray(length);
      offset += length;
    };
    for await (const chunk of chunks) {
      pending = Buffer.concat([pending, chunk]);
      while (pending.length > PIECE_BYTES) deliver(endOfPiece(pending));
    }
    deliver(pending.length);
  },
};
