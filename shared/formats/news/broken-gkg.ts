import { LostFileError } from '../../errors.ts';
import { publishedFile } from '../../text/gkg-names.ts';
import type { Head, StreamFormat } from '../format.ts';
import { GKG_ROW_START } from './gkg.ts';

/** A record id and a date, with any separator, perhaps in quotes, and the date perhaps rounded to 2.01502E+13. */
const SAVED_ROW_START = /^"?\d{14}-T?\d+"?[\t,;]"?\d[\d., \u00a0\u202f]*(?:E\+?\d+)?"?[\t,;]/im;

function faultOf({ name, text }: Head): string | undefined {
  if (GKG_ROW_START.test(text)) return undefined;
  if (SAVED_ROW_START.test(text))
    return 'is a GDELT GKG file that a spreadsheet has mangled, by changing its tabs or dates; use the file as published';
  if (!publishedFile(name)) return undefined;
  let content = /^\s*</.test(text) ? 'holds a web page' : 'holds no GKG rows';
  if (text.trim() === '') content = 'is empty';
  return `is named as a GDELT GKG file but ${content}; download it again`;
}

/** A file that should hold GKG rows and does not. One such among thousands makes a run incomplete, and fails none. */
export const brokenGkg: StreamFormat = {
  name: 'broken-gkg',
  yields: 'mentions',
  isNeverRead: true,
  recognises: (head) => faultOf(head) !== undefined,
  async read(_chunks, _sink, _options, head) {
    throw new LostFileError(faultOf(head));
  },
};
