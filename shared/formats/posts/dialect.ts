import type { RecordSink } from '../format.ts';
import type { Fields } from '../json/fields.ts';
import type { ReadingOptions } from '../options.ts';

/** One platform's way of writing posts as JSON. Each record is matched by itself, so files may mix them. */
export interface Dialect {
  readonly name: string;
  matches(fields: Fields, options: ReadingOptions): boolean;
  read(fields: Fields, offset: number, sink: RecordSink, options: ReadingOptions): void;
}

/** The reason given for a record that no dialect knows. A file of nothing else holds no posts. */
export const UNKNOWN_JSON = 'JSON of no known kind';
