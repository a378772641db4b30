import { MAX_TEXT_CHARACTERS } from '../../bytes/limits.ts';
import { InputError } from '../../errors.ts';
import type { Utf8 } from '../../records.ts';
import { formatCount } from '../../text/quantities.ts';
import { workspace } from '../../text/workspace.ts';
import { isObject, parseExact } from '../json/exact.ts';
import { unwrapped } from '../posts/values.ts';
import { parsePython } from './python-literal.ts';

// A value is a cell's text, or whatever JSON or Parquet holds in that place.

/** How R, pandas and databases write an empty cell. */
const NO_VALUE = new Set(['', 'NA', 'N/A', '<NA>', 'NaN', 'nan', 'NaT', 'None', 'null', 'NULL', '\\N']);
const NO_VALUE_STARTS = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number('Nn<\\'.includes(String.fromCharCode(byte))),
);
const AT_SIGN = 0x40;
const STRUCTURE_START = /^(?:[[{]|[\w.]+\()/;

/** What tables put in the columns about another post where there is none. */
export const NO_POST = /^(?:0|-1|false)(?:\.0)?$/i;

export function isEmpty(value: unknown): boolean {
  return typeof value === 'string' ? value.length < 5 && NO_VALUE.has(value) : value === undefined || value === null;
}

/** True only for bytes that are not `isEmpty` as a string. */
export function isSurelyNotEmpty({ start, end }: Utf8): boolean {
  return end - start > 4 || (end > start && !NO_VALUE_STARTS[workspace.bytes[start]!]);
}

/** True only for a cell that is more than space, a lone `@` or one of the ways to write an empty cell. */
export function isSurelyFilled(cell: Utf8 | undefined): boolean {
  if (!cell || cell.end === cell.start) return false;
  const { bytes } = workspace;
  const first = bytes[cell.start]!;
  if (first === AT_SIGN) return cell.end - cell.start > 1 && isVisible(bytes[cell.start + 1]!);
  if (!NO_VALUE_STARTS[first]) return isVisible(first);
  return cell.end - cell.start > 4 && isVisible(bytes[cell.end - 1]!);
}

/** True only for a name that has neither an `@` nor space to take off. */
export function isBareName({ start, end }: Utf8): boolean {
  const { bytes } = workspace;
  if (start === end || bytes[start] === AT_SIGN) return false;
  return isVisible(bytes[start]!) && isVisible(bytes[end - 1]!);
}

function isVisible(byte: number): boolean {
  return byte > 0x20 && byte < 0x7f;
}

/** A single value as text. A number that has lost digits is written as `1.8e+18`, so that it passes for no id. */
export function textOf(value: unknown): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'number') {
    if (Number.isNaN(value)) return '';
    return Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential() : String(value);
  }
  if (typeof value === 'bigint' || typeof value === 'boolean') return String(value);
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? '' : value.toISOString();
  return isObject(value) ? textOf(unwrapped(value)) : '';
}

/** Reddit puts these words in the place of an author or a text that is gone, and tables of its posts keep them. */
export function unlessGone(value: unknown): string {
  return value === '[deleted]' || value === '[removed]' ? '' : textOf(value);
}

/** Trimmed. Empty for `NA` and the like, and nothing where a record has no such place. */
export function cellText(value: unknown): string | undefined {
  if (value === undefined) return undefined;
  const text = textOf(value).trim();
  return isEmpty(text) ? '' : text;
}

export function isListOfStrings(value: unknown): value is string[] {
  return Array.isArray(value) && value.length > 0 && value.every((item) => typeof item === 'string');
}

/** The text of a value that is going to be taken apart. Scrapers give a text as the list of its paragraphs. */
export function boundedTextOf(value: unknown): string {
  const text = isListOfStrings(value) ? value.join('\n') : textOf(value);
  if (text.length <= MAX_TEXT_CHARACTERS) return text;
  throw new InputError(
    `a text is longer than the limit of ${formatCount(MAX_TEXT_CHARACTERS)} characters; it starts with ${JSON.stringify(text.slice(0, 40))}`,
  );
}

/** Whether a value has fields. MongoDB's wrapped numbers and dates are single values. */
export function hasFields(value: unknown): value is Record<string, unknown> {
  return isObject(value) && !(value instanceof Date) && unwrapped(value) === undefined;
}

/** An object or a list, also where a cell holds it written out as JSON, by Python or by R. */
export function structureOf(value: unknown): unknown {
  if (typeof value !== 'string') return typeof value === 'object' ? (value ?? undefined) : undefined;
  if (!STRUCTURE_START.test(value)) return undefined;
  try {
    return /^(?:\[?\{|\[)'|^\w/.test(value) ? parsePython(value) : parseExact(value);
  } catch {
    return parsePython(value);
  }
}

export function listOf(value: unknown): unknown[] | undefined {
  const list = structureOf(value);
  return Array.isArray(list) ? list : undefined;
}

/** The strings of a list, or of a cell that has them between separators. */
export function stringsOf(value: unknown, separator: RegExp): string[] {
  // Most of a platform's lists are empty.
  if (Array.isArray(value) && value.length === 0) return [];
  const items =
    listOf(value) ??
    boundedTextOf(value)
      .replace(/^\[(.*)\]$/s, '$1')
      .split(separator);
  return items.map(textOf).filter(Boolean);
}

/** Follows keys into a value. In a list it follows them into each item, and an item that is a string stands for itself. */
export function valueAt(root: unknown, keys: readonly string[], from = 0): unknown {
  let value = root;
  for (let at = from; at < keys.length; at++) {
    if (Array.isArray(value))
      return value.flatMap((item) => (typeof item === 'string' ? item : (valueAt(item, keys, at) ?? [])));
    if (!isObject(value)) return undefined;
    value = value[keys[at]!];
  }
  return value;
}

/** The values at a user's path, as text. A list on the way gives all of its items. */
export function textsAt(value: unknown, keys: readonly string[], from = 0): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => textsAt(item, keys, from));
  if (from < keys.length) return isObject(value) ? textsAt(value[keys[from]!], keys, from + 1) : [];
  const text = textOf(value).trim();
  return text ? [text] : [];
}

/** The paths at which `textsAt` may find something. */
export function pathsIn(value: unknown, path = ''): string[] {
  if (Array.isArray(value) && value.length > 0) return [...new Set(value.flatMap((item) => pathsIn(item, path)))];
  if (!hasFields(value)) return [path];
  return Object.entries(value).flatMap(([key, inner]) => pathsIn(inner, path ? `${path}.${key}` : key));
}
