import { InputError } from '../../errors.ts';
import { isObject, parseExact } from './exact.ts';
import { JsonFramer } from './framer.ts';

function valuesIn(text: string): unknown[] {
  try {
    const frames = new JsonFramer().push(Buffer.from(text));
    return frames.map(({ block, start, end }) => parseExact(block.toString('utf8', start, end)));
  } catch (error) {
    if (error instanceof SyntaxError || error instanceof InputError) return [];
    throw error;
  }
}

function objectsIn(text: string): Record<string, unknown>[] {
  return valuesIn(text).filter(isObject);
}

/** The whole records at the start of a file of any layout. A broken line costs only itself. */
export function leadingObjects(text: string): Record<string, unknown>[] {
  const objects = objectsIn(text);
  return objects.length > 0
    ? objects
    : text.split('\n').flatMap((line) => (line.startsWith('{"') ? objectsIn(line) : []));
}

/** Whether a file starts as one list of strings. Rows that are lists, one on each line, are not that. */
export function isStringList(text: string): boolean {
  return /^\s*\[\s*"/.test(text) && !/\]\s*\n\s*\[/.test(text);
}

/** A string that holds a record was encoded twice, and is no text. */
const STRING_LINE = /^\s*"(?!\[?\{\\")(?:[^"\\]|\\.)*"\s*$/s;

/** The strings at the start of a file that is a list of them, or has one on each line. */
export function leadingStrings(text: string): string[] | undefined {
  if (isStringList(text)) return valuesIn(text).filter((value) => typeof value === 'string');
  if (!/^\s*"/.test(text)) return undefined;
  const lines = text.split('\n').filter((line) => line.trim() !== '');
  const strings = lines.filter((line) => STRING_LINE.test(line));
  return strings.length * 2 > lines.length ? (strings.flatMap((line) => valuesIn(`[${line}]`)) as string[]) : undefined;
}
