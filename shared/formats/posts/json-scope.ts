import { decide } from '../columns/decide.ts';
import { exporterOfRecord, jsonShape, keysOf } from '../columns/json-shape.ts';
import { PostReader } from '../columns/post-reader.ts';
import { MAX_SAMPLE_ROWS, PostTable } from '../columns/post-table.ts';
import type { Cells } from '../columns/table-shape.ts';
import { valueAt } from '../columns/values.ts';
import type { Exporter } from '../exporters/exporter.ts';
import { isObject } from '../json/exact.ts';
import { fieldsOf } from '../json/reference.ts';
import type { ReadingOptions } from '../options.ts';
import { dialectsFor } from './registry.ts';
import { type JsonObject, objectsOf } from './values.ts';

const COLUMN_OPTIONS = ['textColumn', 'idColumn', 'userColumn', 'languageColumn', 'timeColumn'] as const;
/** Keys can be data, such as ids, so what is kept for each of them has a limit. */
const MAX_REMEMBERED = 500;

/** The objects that a value is or lists. */
export function objectsIn(value: unknown): JsonObject[] {
  return isObject(value) ? [value] : objectsOf(value);
}

function remembered<K, V>(known: Map<K, V>, key: K, make: () => V): V {
  if (known.size > MAX_REMEMBERED) known.clear();
  if (!known.has(key)) known.set(key, make());
  return known.get(key)!;
}

/** Below `messages`, the column `messages.text` or `messages[].text` is `text`. */
function optionsBelow(key: string, options: ReadingOptions): ReadingOptions {
  const shortened = COLUMN_OPTIONS.flatMap((option) => {
    const name = options[option];
    const rest = name?.startsWith(key) && /^(?:\[\*?\]|\.\*)?[./](.+)/.exec(name.slice(key.length))?.[1];
    return rest ? [[option, { value: rest }]] : [];
  });
  // Not a copy, since the request notes which of its options are looked at.
  return shortened.length > 0 ? Object.create(options, Object.fromEntries(shortened)) : options;
}

function isPlatformPost(record: JsonObject, options: ReadingOptions): boolean {
  const fields = fieldsOf(record);
  return (
    ('id_str' in record && isObject(record.user)) || dialectsFor(options).all.some((dialect) => dialect.matches(fields))
  );
}

function sharesMostKeys(record: JsonObject, names: readonly string[]): boolean {
  const shared = names.filter((name) => Object.hasOwn(record, name)).length;
  return shared * 2 >= Math.max(names.length, Object.keys(record).length);
}

/** A JSON object as a row of a table whose columns are its keys. */
export class ObjectRow implements Cells {
  constructor(
    private readonly values: readonly unknown[],
    readonly json: () => string,
  ) {}

  cell(position: number): unknown {
    return this.values[position];
  }
}

/**
 * The records that lie at one place in a file: at its top, or under some key. What is decided about them rests on
 * a sample from the start of the file, and so comes out alike in every range of it.
 */
export class JsonScope {
  private knownSample: readonly JsonObject[] | undefined;
  private knownMayGuess: boolean | undefined;
  private readonly children = new Map<string, JsonScope>();
  private readonly readers = new Map<Exporter, { reader: PostReader<JsonObject>; missing?: string }>();
  private readonly tables = new Map<string, PostTable>();

  constructor(
    private readonly file: string,
    readonly options: ReadingOptions,
    private readonly takeSample: () => readonly JsonObject[],
    private readonly isGuessingAllowed: () => boolean,
  ) {}

  /** Among a platform's own posts, a record that only has a text is a damaged post or an error message. */
  get mayGuess(): boolean {
    this.knownMayGuess ??=
      this.isGuessingAllowed() && !this.sample.some((record) => isPlatformPost(record, this.options));
    return this.knownMayGuess || this.options.textColumn !== undefined;
  }

  below(key: string): JsonScope {
    const takeSample = () => this.sample.flatMap((record) => objectsIn(record[key]));
    const make = () => new JsonScope(this.file, optionsBelow(key, this.options), takeSample, () => this.mayGuess);
    return remembered(this.children, key, make);
  }

  /** Where the start of the file shows none of these records, as in one large document, they are their own sample. */
  orOwnScope(records: readonly JsonObject[]): JsonScope {
    return this.sample.length > 0 ? this : this.ownScope(records);
  }

  ownScope(records: readonly JsonObject[]): JsonScope {
    return new JsonScope(
      this.file,
      this.options,
      () => records,
      () => this.isGuessingAllowed(),
    );
  }

  /** The reader for a record that a described exporter wrote, and that has the text which the user named. */
  describedReader(record: JsonObject) {
    const exporter = exporterOfRecord(record);
    if (!exporter || !this.hasGivenText(record)) return undefined;
    const bound = remembered(this.readers, exporter, () => {
      const alike = this.sample.filter((each) => exporterOfRecord(each) === exporter);
      const shape = jsonShape(alike.length > 0 ? alike : [record]);
      const decided = decide(exporter, shape, this.options);
      const reader = new PostReader({ ...decided, kind: 'JSON', asJson: JSON.stringify }, this.options, this.file);
      return { reader, missing: decided.missing };
    });
    return { exporter, ...bound };
  }

  /** The table that has this record's keys as its columns. */
  tableFor(record: JsonObject): PostTable {
    const names = Object.keys(record);
    return remembered(this.tables, names.join('\n'), () => {
      const alike = this.sample.filter((each) => sharesMostKeys(each, names));
      const rows = (alike.length > 0 ? alike : [record]).map((each) => names.map((name) => each[name]));
      return new PostTable(names, rows, this.options, this.file, { json: (row) => (row as ObjectRow).json() });
    });
  }

  private get sample(): readonly JsonObject[] {
    this.knownSample ??= this.takeSample().slice(0, MAX_SAMPLE_ROWS);
    return this.knownSample;
  }

  private hasGivenText(record: JsonObject): boolean {
    const { textColumn } = this.options;
    const keys = textColumn === undefined ? [] : keysOf(record, textColumn);
    return keys !== undefined && valueAt(record, keys) !== undefined;
  }
}
