import { InvalidArgumentError } from 'commander';
import type { Top } from '../../shared/tally/rank.ts';

const BYTE_UNITS: Record<string, number> = { '': 1, k: 1e3, m: 1e6, g: 1e9, ki: 2 ** 10, mi: 2 ** 20, gi: 2 ** 30 };

/** Comma-separated, with `\,` for a comma inside an item. Repeating the flag adds to it. */
export function items(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(/(?<!\\),/).map((item) => item.replaceAll('\\,', ',').trim())];
}

/** The same without empty items, for a flag that does not refuse them. */
export function list(text: string, earlier: string[] = []): string[] {
  return items(text, earlier).filter(Boolean);
}

/** One for each use of the flag, since a file's name may hold a comma. */
export function files(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

export function positiveInteger(text: string): number {
  if (!/^[1-9]\d{0,14}$/.test(text)) throw new InvalidArgumentError('Give a whole number above 0.');
  return Number(text);
}

export function top(text: string): Top {
  if (text === 'all') return text;
  if (!/^[1-9]\d{0,14}$/.test(text)) throw new InvalidArgumentError('Give a whole number above 0, or "all".');
  return Number(text);
}

export function byteSize(text: string): number {
  const [, digits, unit = ''] = /^(\d+(?:\.\d+)?) ?([kmg]i?)?b?$/.exec(text.toLowerCase()) ?? [];
  const bytes = Math.round(Number(digits) * (BYTE_UNITS[unit] ?? Number.NaN));
  if (!(bytes > 0)) throw new InvalidArgumentError('Give a size such as 65536, 64MB or 1GiB.');
  return bytes;
}

export function dollars(text: string): number {
  if (!/^\d*\.?\d+$/.test(text) || Number(text) === 0)
    throw new InvalidArgumentError('Give an amount such as 5 or 0.50.');
  return Number(text);
}
