import * as v from 'valibot';
import { UsageError } from '../errors.ts';
import { wholeNumber } from '../text/schema.ts';

const BYTE_UNITS: Record<string, number> = { '': 1, k: 1e3, m: 1e6, g: 1e9, ki: 2 ** 10, mi: 2 ** 20, gi: 2 ** 30 };
const TOP = 'must be a whole number above 0, or "all"';
const DOLLARS = 'must be an amount of US dollars above 0';

export const toggle = { schema: v.boolean('must be true or false') };

export const anyText = { schema: v.string(), argument: 'name' };

/** Text that passes a test. By default it only has to hold something. */
export function text(message: string, isValid = (given: string) => given !== '') {
  return { schema: v.pipe(v.string(message), v.check(isValid, message)), argument: 'name' };
}

export function oneOf<const Names extends readonly string[]>(
  names: Names,
  message = `must be one of ${names.join(', ')}`,
) {
  return { schema: v.picklist(names, message), argument: names.join('|') };
}

/** Comma-separated, with `\,` for a comma inside an item. Repeating the flag adds to it. */
function readItems(given: string, earlier: string[] = []): string[] {
  return [...earlier, ...given.split(/(?<!\\),/).map((item) => item.replaceAll('\\,', ',').trim())];
}

/** A list that needs an item, and whose items must each pass a test. */
export function listOf(noun: string, isItem = (item: string) => item.trim() !== '') {
  const item = v.pipe(v.string(`must be a ${noun}`), v.check(isItem, `must be a ${noun} with something in it`));
  const schema = v.pipe(v.array(item, `must be a list of ${noun}s`), v.nonEmpty(`must hold a ${noun}`));
  return { schema, argument: 'a,b', read: readItems };
}

/** A list whose flag drops empty items. With `ifEmpty`, it needs an item. */
export function names(message = 'must be a list of names', ifEmpty?: string) {
  const schema = v.pipe(v.array(v.string(message), message), v.minLength(ifEmpty ? 1 : 0, ifEmpty));
  const read = (given: string, earlier?: string[]) => readItems(given, earlier).filter(Boolean);
  return { schema, argument: 'a,b', read };
}

/** One for each use of the flag, since a file's name may hold a comma. */
export const files = {
  schema: v.array(v.string()),
  argument: 'file',
  read: (given: string, earlier: string[] = []) => [...earlier, given],
};

function readCount(given: string, advice: string): number {
  if (!/^[1-9]\d{0,14}$/.test(given)) throw new UsageError(advice);
  return Number(given);
}

export function positiveInteger(max = Infinity) {
  const read = (given: string) => readCount(given, 'Give a whole number above 0.');
  return { schema: wholeNumber(1, max), argument: 'N', read };
}

export const rowLimit = {
  schema: v.union([v.literal('all'), wholeNumber(1, Infinity, TOP)], TOP),
  argument: 'N|all',
  read: (given: string) => (given === 'all' ? given : readCount(given, 'Give a whole number above 0, or "all".')),
};

/** A number that passes a test. */
export function number(message: string, isValid: (given: number) => boolean) {
  return { schema: v.pipe(v.number(message), v.check(isValid, message)), argument: 'N', read: Number };
}

export const byteSize = {
  schema: wholeNumber(1),
  argument: 'bytes',
  read(given: string): number {
    const [, digits, unit = ''] = /^(\d+(?:\.\d+)?) ?([kmg]i?)?b?$/.exec(given.toLowerCase()) ?? [];
    const bytes = Math.round(Number(digits) * (BYTE_UNITS[unit] ?? Number.NaN));
    if (!(bytes > 0)) throw new UsageError('Give a size such as 65536, 64MB or 1GiB.');
    return bytes;
  },
};

export const dollars = {
  ...number(DOLLARS, (amount) => amount > 0),
  read(given: string): number {
    if (!/^\d*\.?\d+$/.test(given) || Number(given) === 0) throw new UsageError('Give an amount such as 5 or 0.50.');
    return Number(given);
  },
};
