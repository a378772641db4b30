import * as v from 'valibot';
import { messageOf, UsageError } from '../errors.ts';
import { parseOrRefuse } from './schema.ts';

const TEXT = 'must be a text that is not empty';

export const trimmedText = v.pipe(v.string(TEXT), v.trim(), v.normalize('NFC'), v.nonEmpty(TEXT));
export const textList = v.array(trimmedText, 'must be a list of texts');

/** Reads a JSON list that people write by hand, of entries with distinct labels. An error names the entry. */
export function parseEntryList<Entry extends { label: string }>(
  schema: v.GenericSchema<unknown, Entry>,
  text: string,
  file: string,
  subject: string,
): Entry[] {
  let list: unknown;
  try {
    list = JSON.parse(text);
  } catch (error) {
    const message = messageOf(error);
    const position = Number(/position (\d+)/.exec(message)?.[1] ?? 0);
    const label = [...text.slice(0, position).matchAll(/"label"\s*:\s*("[^"\n]*")/g)].at(-1)?.[1];
    throw new UsageError(
      `${file}: the ${subject} is not valid JSON${label ? ` after the label ${label}` : ''}: ${message}`,
    );
  }
  if (!Array.isArray(list)) throw new UsageError(`${file}: the ${subject} must be a JSON list of entries`);

  const numbers = new Map<string, number>();
  return list.map((given, index) => {
    try {
      const entry = parseOrRefuse(schema, given, 'entry');
      if (numbers.has(entry.label)) throw new UsageError(`entry ${numbers.get(entry.label)} has the same label`);
      numbers.set(entry.label, index + 1);
      return entry;
    } catch (error) {
      const label = typeof given?.label === 'string' ? ` (${JSON.stringify(given.label)})` : '';
      throw new UsageError(`${file}: entry ${index + 1}${label}: ${messageOf(error)}`);
    }
  });
}
