import type { Format } from './format.ts';
import { jsonLines } from './json-lines.ts';
import { NEWS_FORMATS, TEXT_FORMATS } from './news/table.ts';
import { userText } from './user-text.ts';

/** Every format. The first that recognises a file reads it, so the least choosy come last. */
export const FORMATS: readonly Format[] = [...NEWS_FORMATS, jsonLines, userText, ...TEXT_FORMATS];
