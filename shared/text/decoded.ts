import { encodingOf, iconv, toUtf8 } from '../input/encoding.ts';

/** The text of a small file that people write by hand, in whatever encoding their editor chose. */
export function decodedText(bytes: Buffer): string {
  const encoding = encodingOf(bytes, undefined);
  const text = encoding.basis === 'wide' ? iconv().decode(bytes, encoding.name) : toUtf8(bytes, encoding).toString();
  return text.replace(/^\ufeff/, '');
}
