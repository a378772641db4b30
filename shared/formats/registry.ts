import { csv, tsv } from './delimited/delimited.ts';
import type { Format } from './format.ts';
import { jsonLines } from './json-lines.ts';
import { json } from './json-values.ts';
import { mastodonEvents } from './mastodon-events.ts';
import { NEWS_FORMATS, TEXT_FORMATS } from './news/registry.ts';
import { userText } from './user-text.ts';
import { whatsApp } from './whatsapp.ts';
import { xArchive } from './x-archive.ts';

/** The first that recognises a file reads it, so the least choosy come last. */
export const STRUCTURED_FORMATS: readonly Format[] = [
  ...NEWS_FORMATS,
  xArchive,
  json,
  jsonLines,
  mastodonEvents,
  whatsApp,
  tsv,
  csv,
  userText,
];

const FORMATS: readonly Format[] = [...STRUCTURED_FORMATS, ...TEXT_FORMATS];
export const FORMAT_NAMES: readonly string[] = FORMATS.flatMap(({ name, isNeverRead }) =>
  isNeverRead ? [] : [name],
).sort();

export function formatNamed(name: string): Format | undefined {
  return FORMATS.find((format) => format.name === name);
}
