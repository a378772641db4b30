import type { Chunks, Peeked } from '../bytes/chunks.ts';
import { hasCrLineEnds, Utf8Decoder, withLineFeeds, withoutMark } from '../bytes/decode.ts';
import { encodingOf, lineEncoding } from '../bytes/encoding.ts';
import { type LineBlock, lineBlocks } from '../bytes/lines.ts';
import type { LineFormat } from '../formats/format.ts';
import { publishedFile } from '../text/gkg-names.ts';
import { warnOfGuess } from './faults.ts';
import { peekAtFile } from './peek.ts';
import { headOf, recognise } from './recognise.ts';
import type { Reading } from './sink.ts';
import { readTable } from './table-file.ts';

/** Reads a file that is in no container: finds its encoding and its format. Returns why, if it is left unread. */
export async function readPlainFile(file: Peeked, reading: Reading): Promise<string | undefined> {
  const { name, options, sink } = reading;
  let encoding = encodingOf(file.head, options.encoding);
  sink.opened?.(name, 'encoding', encoding.basis === 'guessed' ? 'utf-8' : encoding.name);
  if (encoding.basis === 'wide') {
    file = await peekAtFile(new Utf8Decoder(encoding).chunks(file.chunks), reading);
    encoding = lineEncoding('utf-8');
  }
  if (hasCrLineEnds(file.head)) file = await peekAtFile(withLineFeeds(file.chunks), reading);

  const head = { ...headOf(name, file.head, file.isWhole, encoding), companions: reading.companions?.map(String) };
  if (head.isWhole && head.text.trim() === '' && !publishedFile(name)) return undefined;
  const format = recognise(head, file.head, options);
  if (typeof format === 'string') return format;
  sink.opened?.(name, 'format', format.name);
  if (!sink.begin(name, format.yields)) return undefined;

  const decoder = new Utf8Decoder(encoding);
  if ('readLines' in format)
    await readLineBlocks(
      format.forFile?.(head) ?? format,
      lineBlocks(file.chunks, 0, options.skipUnreadable),
      decoder,
      reading,
    );
  else if ('openTable' in format) await readTable(format.openTable(head, options), file, decoder, reading);
  else await format.read(decodedChunks(file.chunks, decoder, reading), sink, options, head);
  return undefined;
}

/** Gives a line format the lines of a file, or of a range of one. */
export async function readLineBlocks(
  format: LineFormat,
  blocks: AsyncIterable<LineBlock>,
  decoder: Utf8Decoder,
  reading: Reading,
): Promise<void> {
  const { options, sink } = reading;
  const isLeftRaw = format.readsRawBytes && decoder.encoding.basis !== 'given';
  for await (const block of blocks) {
    // With `skipUnreadable` such a line is one bad line, since other ranges of its file go on anyway.
    if (block.isTooLong) sink.skip('malformed', block.offset, 'longer than the limit');
    else if (isLeftRaw) format.readLines(withoutMark(block), sink, options);
    else for (const lines of decoder.blocks(withoutMark(block))) format.readLines(lines, sink, options);
    warnOfGuess(decoder, reading);
    await sink.drain();
  }
}

/** A file in UTF-8, for a format that reads it from its first byte. The sink is drained after each chunk. */
async function* decodedChunks(chunks: Chunks, decoder: Utf8Decoder, reading: Reading): Chunks {
  for await (const chunk of decoder.chunks(chunks)) {
    warnOfGuess(decoder, reading);
    yield chunk;
    await reading.sink.drain();
  }
}
