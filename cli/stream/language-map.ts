import { decodedText } from '../../shared/bytes/decoded-text.ts';
import { InputError } from '../../shared/errors.ts';
import type { LanguageRow } from '../../shared/jobs/languages.ts';
import { anyStorage } from '../../shared/storage/any.ts';
import { readBytes } from '../../shared/storage/objects.ts';
import type { StreamWindow } from '../../shared/stream/window.ts';
import { normaliseLanguage } from '../../shared/text/language.ts';
import { absolute } from '../local/locations.ts';

/** `es`, `spa`, or the two spellings in `alb (B) sqi (T)`. */
const CODES = /^(?:[a-z]{2,3}(?:\s*\([BT]\))?[\s/]*)*$/;

/**
 * Tab-separated rows of language codes and names. The name is in the column that a heading calls English,
 * or else in the first that holds no code.
 */
export function parseLanguageMap(text: string): Map<string, string> {
  const rows = text
    .split(/[\r\n]+/)
    .map((line) => line.split('\t').map((cell) => cell.trim().replace(/^"(.*)"$/, '$1')));
  const heading = rows.find((cells) => cells.length > 1 && cells.every((cell) => !cell || !CODES.test(cell))) ?? [];
  const englishColumn = heading.findIndex((cell) => /english/i.test(cell));
  const codeColumns = heading.flatMap((cell, column) => (/code|iso/i.test(cell) ? [column] : []));
  const names = new Map<string, string>();
  for (const cells of rows) {
    const nameColumn = englishColumn >= 0 ? englishColumn : cells.findIndex((cell) => !CODES.test(cell));
    const name = cells[nameColumn];
    if (!name) continue;
    // Some languages have names that look like codes, such as "ewe" in French.
    const codes =
      codeColumns.length > 0 ? codeColumns.map((column) => cells[column] ?? '') : cells.slice(0, nameColumn);
    for (const cell of codes.filter((each) => CODES.test(each)))
      for (const code of cell.match(/[a-z]+/g) ?? []) names.set(normaliseLanguage(code), name);
  }
  return names;
}

/** Gives a window's languages the names in a table. Those that it lacks keep their English ones. */
export async function languageNamer(location: string | undefined): Promise<(window: StreamWindow) => StreamWindow> {
  if (!location) return (window) => window;
  const names = parseLanguageMap(decodedText(await readBytes(anyStorage, absolute(location))));
  if (names.size === 0) throw new InputError(`${location}: has no row of language codes and a name, separated by tabs`);
  const named = (rows: LanguageRow[]) => rows.map((row) => ({ ...row, name: names.get(row.language) ?? row.name }));
  return (window) => ({
    ...window,
    languages: named(window.languages),
    slide: { ...window.slide, languages: named(window.slide.languages) },
  });
}
