import { once } from '../../../once.ts';
import { damagedError } from '../byte-reader.ts';
import { BlockFinder } from './blocks.ts';
import { Decoder } from './decoder.ts';

const pageDecoder = once(() => new Decoder());

/** Unpacks data whose length is known, such as a page of a Parquet file. */
export function unzstd(packed: Uint8Array, length: number): Uint8Array {
  const decoder = pageDecoder();
  decoder.startFile();
  const output = Buffer.allocUnsafeSlow(length);
  const finder = new BlockFinder();
  let filled = 0;
  for (const block of finder.push(Buffer.from(packed.buffer, packed.byteOffset, packed.length))) {
    const batch = decoder.add(block);
    for (const bytes of batch ? decoder.output(batch, decoder.decode(batch)) : []) {
      if (filled + bytes.length > length) throw damagedError('zstd');
      filled += bytes.copy(output, filled);
    }
  }
  finder.end();
  if (filled < length) throw damagedError('zstd');
  return new Uint8Array(output.buffer);
}
