import { isDeepStrictEqual } from 'node:util';
import { isNegated } from '../../shared/options/declare.ts';
import { files } from '../../shared/options/kinds.ts';
import { flagOf, REQUEST_OPTIONS, type Request } from '../../shared/request.ts';

/** Pasted as they are, these would act on the terminal, or make the command read as another. */
const UNSEEN = /[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu;

export function shellWord(text: string): string {
  if (/^[\w./:@+-][\w./:@+,=-]*$/.test(text)) return text;
  const quoted = `'${text.replaceAll("'", `'\\''`)}'`;
  return quoted.replace(UNSEEN, (character) => {
    const bytes = Array.from(Buffer.from(character), (byte) => `\\x${byte.toString(16).padStart(2, '0')}`);
    return `'$'${bytes.join('')}''`;
  });
}

/** The argument of each use of a field's flag that gives it this value. A switch has none. */
export function argumentsOf(field: string, value: unknown): (string | undefined)[] {
  if (value === undefined) return [];
  const declared = REQUEST_OPTIONS.get(field)!;
  if (typeof value === 'boolean') return value === isNegated(declared) ? [] : [undefined];
  if (!Array.isArray(value)) return [String(value)];
  return declared.kind.read === files.read ? value : value.map((item) => item.replaceAll(',', '\\,'));
}

/** A list is one argument, where it reads back the same. */
function shortest(field: string, value: unknown): (string | undefined)[] {
  const each = argumentsOf(field, value);
  const readsBack = () => isDeepStrictEqual(REQUEST_OPTIONS.get(field)!.kind.read?.(each.join()), value);
  return each.length > 1 && readsBack() ? [each.join()] : each;
}

/** The command that runs a request, for Bash or Zsh. */
export function runCommand({ input, ...fields }: Request, jobFiles: readonly string[] = []): string {
  const words = [
    ...input.map((location) => (/^-./.test(location) ? `./${location}` : location)),
    ...Object.entries(fields).flatMap(([field, value]) =>
      shortest(field, value).flatMap((argument) => [flagOf(field), ...(argument === undefined ? [] : [argument])]),
    ),
    ...jobFiles.flatMap((file) => ['--job-file', file]),
  ];
  return `tallybird run ${words.map(shellWord).join(' ')}`;
}
