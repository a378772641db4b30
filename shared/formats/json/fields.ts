import type { Utf8 } from '../../records.ts';

/** What a field holds. The numbers are shared with assembly/scanner.ts. */
export const Kind = { missing: 0, null: 1, false: 2, true: 3, number: 4, string: 5, array: 6, object: 7 } as const;
export type Kind = (typeof Kind)[keyof typeof Kind];

/** A path of object keys into a JSON record. */
export interface Field {
  readonly index: number;
  readonly parent: Field | undefined;
  readonly name: string;
  readonly children: Field[];
}

/** The scanner numbers fields with one byte. */
const MAX_FIELDS = 256;

/** The whole record. */
export const ROOT: Field = { index: 0, parent: undefined, name: '', children: [] };

const declared: Field[] = [ROOT];

/** Every field declared so far, parents first. One scan finds them all, whatever the format. */
export const DECLARED_FIELDS: readonly Field[] = declared;

/** Declares a dotted path such as `user.id_str`. Call it as a module loads, not per record. */
export function field(path: string, below: Field = ROOT): Field {
  return path.split('.').reduce((parent, name) => {
    const known = parent.children.find((child) => child.name === name);
    if (known) return known;
    if (declared.length === MAX_FIELDS) throw new RangeError(`more than ${MAX_FIELDS} JSON fields are declared`);
    const created = { index: declared.length, parent, name, children: [] };
    parent.children.push(created);
    declared.push(created);
    return created;
  }, below);
}

/** One JSON record, decoded on demand. It holds until its reader is next used. */
export interface Fields {
  kind(field: Field): Kind;
  /** Whether the field is a string that is not empty, without decoding it. */
  hasText(field: Field): boolean;
  /** The field if it is a string. */
  string(field: Field): string | undefined;
  /** A copy of it as bytes, which holds until the next field is read. Nothing past `MAX_MOVED_BYTES`, or if it has no UTF-8. */
  utf8?(field: Field): Utf8 | undefined;
  /** The field as `JSON.parse` gives it, except that an integer past 2^53 is a string of its digits. */
  value(field: Field): unknown;
  /**
   * Where the field's parent is a list: the field in each of its items, or an empty string where an item has no
   * such string. Nothing where the parent is no list.
   */
  inEachItem(field: Field): string[] | undefined;
  /** The record's own text. */
  source(): string;
}

/** Reads JSON records out of blocks of UTF-8. */
export interface JsonReader {
  load(block: Buffer): void;
  /** The record in bytes `[start, end)` of the loaded block, or nothing if they are not JSON. */
  parse(start: number, end: number): Fields | undefined;
}
