import { isDeepStrictEqual } from 'node:util';
import { isNegated } from '../../options/declare.ts';
import { files } from '../../options/kinds.ts';
import { flagOf, REQUEST_OPTIONS, type Request, type ValidRequest } from '../../request.ts';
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

/** The argument of each use of a field's flag that gives it this value. A switch has none. */
export function argumentsOf(field: string, value: unknown): (string | undefined)[] {
  if (value === undefined) return [];
  const declared = REQUEST_OPTIONS.get(field)!;
  if (typeof value === 'boolean') return value === isNegated(declared) ? [] : [undefined];
  if (!Array.isArray(value)) return [String(value)];
  return declared.kind.read === files.read ? value : value.map((item) => item.replaceAll(',', '\\,'));
}

/** A list is one argument if the flag would read it back. Otherwise the flag is repeated. */
function wordsFor(field: string, value: unknown): string[] {
  const each = argumentsOf(field, value);
  const isOne = each.length > 1 && isDeepStrictEqual(REQUEST_OPTIONS.get(field)!.kind.read?.(each.join()), value);
  return (isOne ? [each.join()] : each).flatMap((text) => {
    const flag = flagOf(field);
    if (text === undefined) return flag;
    return text.startsWith('-') ? `${flag}=${text}` : [flag, text];
  });
}

/** The command that runs a request, for Bash or Zsh. `more` are the words of the flags that no request holds. */
export function runCommand({ input, ...fields }: Request, more: readonly string[] = []): string {
  const inputs = input.map((location) => location.replace(/^-(?=.)/, './-'));
  const flags = Object.entries(fields).flatMap(([field, value]) => wordsFor(field, value));
  return ['tallybird', 'run', ...inputs, ...flags, ...more].map(shellWord).join(' ');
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
  // Here a lone dash is a file's name, and not standard input.
  const input = request.input.map(locate).map((location) => (location === '-' ? './-' : location));
  return runCommand({ ...Object.fromEntries(kept), ...changes, input }, cloud ? ['--cloud'] : []);
}
