import type { RecordSink, Source } from '../format.ts';
import type { Fields } from '../json/fields.ts';
import type { ReadingOptions } from '../options.ts';

/**
 * How one platform's own JSON is recognised, and told from its notices. Each record is matched by itself, so files may
 * mix them. Where its fields lie is described in `exporters/`.
 */
export interface Dialect {
  /** Missing for messages that are no posts. */
  readonly source?: Source;
  matches(fields: Fields): boolean;
  /** Whether a record that nothing could read is what is left of one of these. `read` then says what it lacks. */
  resembles?(fields: Fields): boolean;
  read(fields: Fields, offset: number, sink: RecordSink, options: ReadingOptions): void;
}

/** The reason given for a record that nothing knows. A file of nothing else holds no posts. */
export const UNKNOWN_JSON = 'JSON of no known kind';
