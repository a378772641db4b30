import type { Chunks } from '../bytes/chunks.ts';
import { utf8Blocks, utf8Chunks, withoutMark } from '../bytes/decode.ts';
import type { Encoding } from '../bytes/encoding.ts';
import type { LineBlock } from '../bytes/lines.ts';
import type { Head, LineFormat, StreamFormat } from '../formats/format.ts';
import type { ReadingOptions } from '../formats/options.ts';
import type { InputSink } from './sink.ts';

/** A recognised file, or a range of one, on its way to its format. */
export interface Delivery {
  name: string;
  encoding: Encoding;
  options: ReadingOptions;
  sink: InputSink;
}

function guessReporter({ name, encoding, sink }: Delivery): () => void {
  let isReported = false;
  return () => {
    if (!isReported) sink.warn(`${name}: what is not UTF-8 was read as ${encoding.name}; --encoding names another`);
    isReported = true;
  };
}

/** With `skipUnreadable` a line past the limit is one bad line, since other ranges of its file go on anyway. */
export function tooLongHandler({ options, sink }: Delivery): ((offset: number) => void) | undefined {
  return options.skipUnreadable ? (offset) => sink.skip('malformed', offset, 'longer than the limit') : undefined;
}

export async function deliverLines(
  format: LineFormat,
  blocks: AsyncIterable<LineBlock>,
  delivery: Delivery,
): Promise<void> {
  const { encoding, options, sink } = delivery;
  const onGuess = guessReporter(delivery);
  const isLeftRaw = format.readsRawBytes && encoding.basis !== 'given';
  for await (const marked of blocks) {
    const block = withoutMark(marked);
    for (const lines of isLeftRaw ? [block] : utf8Blocks(block, encoding, onGuess))
      format.readLines(lines, sink, options);
    await sink.drain();
  }
}

export function deliverStream(format: StreamFormat, chunks: Chunks, head: Head, delivery: Delivery): Promise<void> {
  const { encoding, options, sink } = delivery;
  async function* draining(): Chunks {
    for await (const chunk of utf8Chunks(chunks, encoding, guessReporter(delivery))) {
      yield chunk;
      await sink.drain();
    }
  }
  return format.read(draining(), sink, options, head);
}
