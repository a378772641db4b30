import { Utf8Decoder } from '../../bytes/decode.ts';
import { lineEncoding } from '../../bytes/encoding.ts';
import { lineBlocksInRange } from '../../bytes/line-range.ts';
import type { LineBlock } from '../../bytes/lines.ts';
import type { LineFormat } from '../../formats/format.ts';
import { formatNamed } from '../../formats/registry.ts';
import { readLineBlocks } from '../plain-file.ts';
import type { Reading } from '../sink.ts';
import { type Survey, surveyFile } from '../survey.ts';
import type { Cutter } from './cutter.ts';

export function holdsLines(plain: Survey['plain']): boolean {
  return plain !== undefined && 'readLines' in plain.format;
}

/** A format that decides something for a whole file is shown the file's head in every range. */
export async function readRangeLines(
  formatName: string,
  plainOfFile: () => Promise<Survey['plain']>,
  blocks: AsyncIterable<LineBlock>,
  reading: Reading,
) {
  const format = formatNamed(formatName) as LineFormat;
  if (!reading.sink.begin(reading.name, format.yields)) return;
  const head = format.forFile && (await plainOfFile())?.head;
  const forFile = (head && format.forFile?.(head)) ?? format;
  await readLineBlocks(forFile, blocks, new Utf8Decoder(lineEncoding(reading.options.encoding)), reading);
}

/** A plain file of independent lines. A line belongs to the range that holds its first byte. */
export const lines: Cutter = {
  name: 'lines',
  cut: async (survey, targets) => (holdsLines(survey.plain) ? targets : undefined),
  async read(file, range, reading) {
    const blocks = lineBlocksInRange(file, range.start, range.end, reading.options.skipUnreadable);
    await readRangeLines(range.format, async () => (await surveyFile(file, reading.options)).plain, blocks, reading);
    return undefined;
  },
};
