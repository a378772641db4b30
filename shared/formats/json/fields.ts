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
export const MAX_FIELDS = 256;
export const MAX_NAME_BYTES = 64;
/** What is left when every platform has declared all that it can be asked for. */
const MAX_USERS_FIELDS = 32;

/** The whole record, in any table. */
export const ROOT: Field = { index: 0, parent: undefined, name: '', children: [] };

/** The fields that one scan finds: those of the platforms, and those that a request names. */
export class FieldTable {
  /** Parents come first. */
  readonly all: Field[] = [ROOT];
  private usersCount = 0;

  /** Declares a dotted path such as `user.id_str`. It is found in the blocks that are loaded from then on. */
  at(path: string): Field {
    return path.split('.').reduce((parent, name) => this.known(parent, name) ?? this.add(parent, name), ROOT);
  }

  /** The fields on the way from the root along a user's keys, as far as the scanner can follow them. */
  towards(keys: readonly string[]): Field[] {
    const way = [ROOT];
    for (const name of keys) {
      const parent = way.at(-1)!;
      const fits = name !== '' && Buffer.byteLength(name) <= MAX_NAME_BYTES;
      const next = this.known(parent, name) ?? (fits && this.usersCount++ < MAX_USERS_FIELDS && this.add(parent, name));
      if (!next) break;
      way.push(next);
    }
    return way;
  }

  private known(parent: Field, name: string): Field | undefined {
    return this.all.find((field) => field.parent === parent && field.name === name);
  }

  private add(parent: Field, name: string): Field {
    if (this.all.length === MAX_FIELDS) throw new RangeError(`more than ${MAX_FIELDS} JSON fields are declared`);
    const field = { index: this.all.length, parent, name, children: [] };
    if (parent !== ROOT) parent.children.push(field);
    this.all.push(field);
    return field;
  }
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
  /** The block's records may be asked only for the fields of this table. */
  load(block: Buffer, table: FieldTable): void;
  /** The record in bytes `[start, end)` of the loaded block, or nothing if they are not JSON. */
  parse(start: number, end: number): Fields | undefined;
}
