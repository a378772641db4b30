import { once } from '../../once.ts';
import type { JsonReader } from './fields.ts';
import { ReferenceReader } from './reference.ts';
import { ScanningReader } from './scanner.ts';

/**
 * This thread's reader: load a block and finish with it before the next `await`.
 * `TALLYBIRD_JSON_READER=reference` swaps the scanner for `JSON.parse`, to compare the two.
 */
export const jsonReader = once<JsonReader>(() =>
  process.env.TALLYBIRD_JSON_READER === 'reference' ? new ReferenceReader() : new ScanningReader(),
);
