import { decompressPage } from 'hyparquet/src/datapage.js';
import { readRleBitPackedHybrid } from 'hyparquet/src/encoding.js';
import { MAX_RECORD_BYTES } from '../../bytes/limits.ts';
import { InputError } from '../../errors.ts';
import { MIB } from '../../text/quantities.ts';
import { type Page, readerOf } from './pages.ts';
import { asBuffer, type Decoder } from './types.ts';

const LENGTH_BYTES = 4;

/** The page's texts, each behind its length, and for each row whether it has one. */
function unpack({ header, bytes, valueCount }: Page, { element, codec, compressors }: Decoder) {
  const isPresent = new Uint8Array(valueCount).fill(1);
  const isOptional = element.repetition_type === 'OPTIONAL';
  const second = header.data_page_header_v2;
  if (!second) {
    const page = decompressPage(bytes, header.uncompressed_page_size, codec, compressors);
    const reader = readerOf(page);
    if (isOptional) readRleBitPackedHybrid(reader, 1, isPresent);
    return { texts: page.subarray(reader.offset), isPresent };
  }
  // In the second version of a page, only the texts are compressed.
  const { repetition_levels_byte_length: levelsStart, definition_levels_byte_length: levelsLength } = second;
  if (isOptional) readRleBitPackedHybrid(readerOf(bytes.subarray(levelsStart)), 1, isPresent, levelsLength);
  const stored = bytes.subarray(levelsStart + levelsLength);
  const length = header.uncompressed_page_size - levelsStart - levelsLength;
  const isCompressed = second.is_compressed !== false && length > 0;
  return { texts: isCompressed ? decompressPage(stored, length, codec, compressors) : stored, isPresent };
}

/** A page of texts that are decoded one by one when asked for. The library would make two objects of every one. */
export class TextPage {
  private readonly texts: Buffer;
  /** Where each row's length stands, and where one more would. A null takes no bytes. */
  private readonly starts: Uint32Array;
  /** What the last search looked for, and that there is none in `[from, at)`. */
  private readonly searches = new Map<string, { from: number; at: number }>();

  constructor(page: Page, decoder: Decoder) {
    const { texts, isPresent } = unpack(page, decoder);
    this.texts = asBuffer(texts);
    this.starts = new Uint32Array(page.valueCount + 1);
    const { view } = readerOf(texts);
    let at = 0;
    for (let row = 0; row < page.valueCount; row++) {
      if (isPresent[row]) {
        const length = view.getUint32(at, true);
        at += LENGTH_BYTES + length;
        if (at > texts.length) throw new Error('a text runs past the end of its page');
        if (length > MAX_RECORD_BYTES)
          throw new InputError(`holds a text longer than the limit of ${MAX_RECORD_BYTES / MIB} MiB`);
      }
      this.starts[row + 1] = at;
    }
  }

  at(row: number): string | null {
    const start = this.starts[row]!;
    const end = this.starts[row + 1]!;
    return start === end ? null : this.texts.toString('utf8', start + LENGTH_BYTES, end);
  }

  /** One search runs on through the rows behind this one, and answers for all that it passes. */
  mayHold(row: number, character: string): boolean {
    const from = this.starts[row]! + LENGTH_BYTES;
    let search = this.searches.get(character);
    if (!search || from < search.from || from > search.at) {
      const at = this.texts.indexOf(character, from);
      search = { from, at: at < 0 ? Number.POSITIVE_INFINITY : at };
      this.searches.set(character, search);
    }
    return search.at < this.starts[row + 1]!;
  }
}
