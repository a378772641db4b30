import { isDeepStrictEqual } from 'node:util';
import type { DeclaredOption } from '../../options/declare.ts';
import { REQUEST_OPTIONS, type ValidRequest } from '../../request.ts';
import { shellWord } from '../../text/shell.ts';
import type { SummaryHead } from '../summary.ts';
import { commonFolder } from './quality.ts';

/** How a command spells an input's location. */
export type Locate = (location: string) => string;

/** A report is passed on, so its commands are for the folder that holds the input. */
export function withinInputFolder({ input }: ValidRequest): Locate {
  const folder = commonFolder(input);
  return (location) => (location.startsWith('s3://') ? location : location.slice(folder.length));
}

/** A list is one argument if the flag would read it back. Otherwise the flag is repeated. */
function argumentsFor({ kind }: DeclaredOption, value: unknown): string[] {
  if (!Array.isArray(value)) return [String(value)];
  const joined = value.map((item) => String(item).replaceAll(',', '\\,')).join(',');
  return isDeepStrictEqual(kind.read?.(joined), value) ? [joined] : value.map(String);
}

function wordsFor(field: string, value: unknown): string[] {
  const declared = REQUEST_OPTIONS.get(field)!;
  const { flag } = declared;
  if (typeof value === 'boolean') return value === flag.startsWith('--no-') ? [] : [flag];
  return argumentsFor(declared, value).flatMap((text) => (text.startsWith('-') ? `${flag}=${text}` : [flag, text]));
}

/**
 * The command that reads the same posts as a run, with these changes. There is none for a run with pseudonyms, whose
 * summary does not have the real selection.
 */
export function commandFor(
  { request, cloud }: SummaryHead,
  changes: Partial<ValidRequest>,
  locate: Locate,
): string | undefined {
  if (request.pseudonymise) return undefined;
  const kept = Object.entries(request).filter(([field]) =>
    ['Which posts', 'Reading'].includes(REQUEST_OPTIONS.get(field)?.heading ?? ''),
  );
  const flags = Object.entries({ ...Object.fromEntries(kept), ...changes }).flatMap(([field, value]) =>
    value === undefined ? [] : wordsFor(field, value),
  );
  const inputs = request.input.map(locate).map((location) => location.replace(/^-/, './-'));
  return ['tallybird', 'run', ...inputs, ...flags, ...(cloud ? ['--cloud'] : [])].map(shellWord).join(' ');
}
