import { styleText } from 'node:util';
import { codeOf } from '../../shared/errors.ts';

/** Control characters, line separators, and the marks that would reorder the rest of a line. */
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** One line that a terminal shows and cannot act on. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => (/\s/.test(character) ? ' ' : '\ufffd'));
}

export function styled(
  style: 'bold' | 'dim' | 'red' | 'yellow',
  text: string,
  stream: NodeJS.WriteStream = process.stdout,
): string {
  return stream.isTTY && stream.hasColors() ? styleText(style, text, { validateStream: false }) : text;
}

/** A message with the working folder left out of its paths. */
export function shortened(given: string): string {
  // A pipe is saved in the run's temporary folder, which is gone by the time anyone looks.
  const message = given.replace(/\S*\/tallybird-\w+\/input-\d+\//g, '');
  const folder = process.cwd();
  return printable(
    folder === '/' ? message : message.replace(new RegExp(`(?<![\\w/.-])${folder.replace(/\W/g, '\\$&')}/`, 'g'), ''),
  );
}

export function warn(message: string): void {
  process.stderr.write(`${styled('yellow', 'warning:', process.stderr)} ${shortened(message)}\n`);
}

/** Nobody reads standard output any more, as after `| head` or when the terminal has closed. */
export class OutputClosedError extends Error {}

function outputError(cause: Error): Error {
  const isClosed = codeOf(cause) === 'EPIPE' || (process.stdout.isTTY && codeOf(cause) === 'EIO');
  return isClosed ? new OutputClosedError('standard output was closed', { cause }) : cause;
}

/** Writes to standard output, waiting for a slow reader. */
export function print(output: string | Uint8Array): Promise<void> {
  return new Promise((resolve, reject) => {
    process.stdout.write(output, (error) => (error ? reject(outputError(error)) : resolve()));
  });
}
