import { isUtf8 } from 'node:buffer';
import type Iconv from 'iconv-lite';
import { KIB } from '../text/quantities.ts';
import { detectEncoding } from './detect-encoding.ts';

export const UTF8_MARK = Buffer.from('\ufeff');
const DEFAULT_LEGACY_ENCODING = 'windows-1252';

/** Longest first, since UTF-32's starts with UTF-16's. */
const WIDE_MARKS = { 'utf-32le': 'fffe0000', 'utf-32be': '0000feff', 'utf-16le': 'fffe', 'utf-16be': 'feff' };
const XML_DECLARATION = /^\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]+)/;
/** As browsers do: files that say Latin-1 or ASCII hold curly quotes and euro signs all the same. */
const SUBSETS_OF_1252 = /^(?:iso[-_]?8859[-_]?1|latin[-_]?1|(?:us-)?ascii)$/i;
const UTF8_NAME = /^utf-?8$/i;
const WIDE_NAME = /^(?:utf-?(?:7|16|32)|ucs-?[24])/i;

/** How a file's bytes become UTF-8. */
export interface Encoding {
  name: string;
  /**
   * `wide`: as one stream, since a line cannot be found before it is decoded. `given`: every line.
   * `declared` and `guessed`: only the lines that are not UTF-8 already.
   */
  basis: 'wide' | 'given' | 'declared' | 'guessed';
  /** Set if the bytes alone showed it. It is then used as though it were given, with a warning. */
  isDetected?: boolean;
}

/** Loaded when first needed, which for UTF-8 is never. */
export function iconv(): typeof Iconv {
  return require('iconv-lite');
}

export function isKnownEncoding(name: string): boolean {
  return UTF8_NAME.test(name) || (!/^(?:hex|base64)$/i.test(name) && iconv().encodingExists(name));
}

export function isUtf8Name(name: string): boolean {
  return UTF8_NAME.test(name);
}

/** In UTF-16, every other byte of ASCII is zero. */
function unmarkedWideEncoding(head: Buffer): string | undefined {
  const start = head.subarray(0, KIB);
  if (start.length < 4 || !start.includes(0)) return undefined;
  const zeroShare = (parity: number) =>
    start.filter((byte, at) => byte === 0 && at % 2 === parity).length / (start.length / 2);
  const [even, odd] = [zeroShare(0), zeroShare(1)];
  if (Math.max(even, odd) < 0.5 || Math.min(even, odd) > 0.05) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** The encoding of lines in the middle of a file, where its start is out of sight. */
export function lineEncoding(given: string | undefined): Encoding {
  if (!given) return { name: DEFAULT_LEGACY_ENCODING, basis: 'guessed' };
  const name = SUBSETS_OF_1252.test(given) ? DEFAULT_LEGACY_ENCODING : given;
  return { name, basis: WIDE_NAME.test(name) ? 'wide' : 'given' };
}

export function hasUtf8Mark(bytes: Buffer): boolean {
  return bytes[0] === UTF8_MARK[0] && bytes[1] === UTF8_MARK[1] && bytes[2] === UTF8_MARK[2];
}

/** A byte-order mark decides, then the user, then the bytes themselves, and last an XML declaration. */
export function encodingOf(head: Buffer, given: string | undefined): Encoding {
  if (hasUtf8Mark(head)) return lineEncoding(undefined);
  const start = head.toString('hex', 0, 4);
  const marked = Object.entries(WIDE_MARKS).find(([, mark]) => start.startsWith(mark))?.[0];
  const wide = marked ?? (given ? undefined : unmarkedWideEncoding(head));
  if (wide) return { name: wide, basis: 'wide' };
  const declared = given ? undefined : XML_DECLARATION.exec(head.toString('latin1', 0, KIB))?.[1];
  // In Shift JIS and its like, `}` can be half of a character, and a short line can pass for UTF-8.
  const isSurelyLegacy = !given && !isUtf8(withoutCutCharacter(head)) && !isMostlyUtf8(head.toString('latin1'));
  if (declared && !isUtf8Name(declared) && !WIDE_NAME.test(declared) && isKnownEncoding(declared))
    return { name: lineEncoding(declared).name, basis: isSurelyLegacy ? 'given' : 'declared' };
  const detected = isSurelyLegacy && detectEncoding(head);
  return detected ? { name: detected, basis: 'given', isDetected: true } : lineEncoding(given);
}

/** Leaves out the last character if it is not ASCII, since it may be cut. */
export function withoutCutCharacter(bytes: Buffer): Buffer {
  let end = bytes.length;
  while (end > 0 && end > bytes.length - 3 && (bytes[end - 1]! & 0xc0) === 0x80) end--;
  return end > 0 && bytes[end - 1]! >= 0xc0 ? bytes.subarray(0, end - 1) : bytes;
}

/** In bytes read as Latin-1: one well-formed UTF-8 character, or else one byte that is not ASCII. */
const CHARACTER_OR_STRAY =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|[\xe1-\xec\xee\xef][\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf])[\x80-\xbf]|[\x80-\xff]/g;

function isMostlyUtf8(latin1: string): boolean {
  let lead = 0;
  for (const [found] of latin1.matchAll(CHARACTER_OR_STRAY)) lead += found.length > 1 ? 1 : -1;
  return lead >= 0;
}

/**
 * Gives UTF-8 for bytes that end where a line or a JSON object does. Each of those is judged alone, so
 * the result is the same however the file was cut, and a stray byte spoils nothing around it.
 */
export function toUtf8(bytes: Buffer, { name, basis }: Encoding): Buffer {
  if (basis === 'given') return isUtf8Name(name) ? bytes : Buffer.from(iconv().decode(bytes, name));
  if (isUtf8(bytes)) return bytes;
  const recode = (latin1: string) =>
    Buffer.from(iconv().decode(Buffer.from(latin1, 'latin1'), name)).toString('latin1');
  const strays: Record<string, string> = {};
  const recodeIfStray = (found: string) => {
    if (found.length > 1) return found;
    strays[found] ??= recode(found);
    return strays[found];
  };
  const mend = (part: string) => (isMostlyUtf8(part) ? part.replace(CHARACTER_OR_STRAY, recodeIfStray) : recode(part));
  return Buffer.from(bytes.toString('latin1').replace(/[^\n}]+/g, mend), 'latin1');
}
