import { isUtf8 } from 'node:buffer';
import { encodingOf, iconv, toUtf8 } from './encoding.ts';

/** The text of a small file that people write by hand, in whatever encoding their editor chose. */
export function decodedText(bytes: Buffer): string {
  const encoding = encodingOf(bytes, undefined);
  const text = encoding.basis === 'wide' ? iconv().decode(bytes, encoding.name) : toUtf8(bytes, encoding).toString();
  return text.replace(/^\ufeff/, '');
}

/** The encoding that `decodedText` has to assume for these bytes, if any. */
export function guessedEncoding(bytes: Buffer): string | undefined {
  const { basis, name } = encodingOf(bytes, undefined);
  return basis === 'guessed' && !isUtf8(bytes) ? name : undefined;
}
