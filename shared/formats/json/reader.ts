import type { JsonReader } from './fields.ts';
import { ReferenceReader } from './reference.ts';
import { ScanningReader } from './scanner.ts';

let reader: JsonReader | undefined;

/**
 * This thread's reader: load a block and finish with it before the next `await`.
 * `TALLYBIRD_JSON_READER=reference` swaps the scanner for `JSON.parse`, to compare the two.
 */
export function jsonReader(): JsonReader {
  reader ??= process.env.TALLYBIRD_JSON_READER === 'reference' ? new ReferenceReader() : new ScanningReader();
  return reader;
}
