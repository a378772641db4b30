import { type Encoding, toUtf8, withoutCutCharacter } from '../bytes/encoding.ts';
import { InputError } from '../errors.ts';
import { ALL_DELIMITERS } from '../formats/delimited/delimited.ts';
import { whyNoPosts } from '../formats/delimited/header.ts';
import type { Format, Head } from '../formats/format.ts';
import { extensionOf } from '../formats/head.ts';
import { jsonLines } from '../formats/json-lines.ts';
import { json } from '../formats/json-values.ts';
import { TEXT_FORMATS } from '../formats/news/registry.ts';
import type { ReadingOptions } from '../formats/options.ts';
import { formatNamed, STRUCTURED_FORMATS } from '../formats/registry.ts';
import { whyOnlyContext } from './companions.ts';
import { isBinary, isDocumentation, otherTextKind, unsupportedAdvice } from './other-kinds.ts';

const PYTHON_DICTS = /^\s*\[?\s*\{u?'[^'\n]*': /;

export function headOf(name: string, bytes: Buffer, isWhole: boolean, encoding: Encoding): Head {
  const text = toUtf8(isWhole ? bytes : withoutCutCharacter(bytes), encoding).toString();
  return { name, text: text.replace(/^\ufeff/, ''), isWhole };
}

export function structuredFormatOf(head: Head, options: ReadingOptions): Format | undefined {
  return STRUCTURED_FORMATS.find((format) => format.recognises(head, options));
}

/** The format of a file that is no container, or why the file is passed over. Throws if it is unreadable. */
export function recognise(head: Head, bytes: Buffer, options: ReadingOptions): Format | string {
  const advice = unsupportedAdvice(bytes);
  if (advice) throw new InputError(advice);
  const given = options.format === undefined ? undefined : formatNamed(options.format);
  if (given && TEXT_FORMATS.includes(given)) return given;
  // The README of a data set often quotes its header or a record.
  if (isDocumentation(head.name)) return 'is documentation';
  const context = whyOnlyContext(head);
  if (context) return context;
  const otherKind = otherTextKind(head.name);
  if (!otherKind && PYTHON_DICTS.test(head.text))
    throw new InputError('holds Python dicts as print() or str() writes them, not JSON; save them with json.dumps()');
  if (given && (!otherKind || given.recognises(head, options))) return given;
  const structured = structuredFormatOf(head, options);
  if (structured) return structured;
  if (isBinary(bytes)) throw new InputError('is in no known format');
  if (otherKind) return `is ${otherKind}`;

  // A name promises a format, so what is wrong with the content is reported in that format's terms.
  const extension = extensionOf(head.name);
  if (extension === 'json' && /^\s*[[{]/.test(head.text)) return json;
  if (['json', 'jsonl', 'ndjson'].includes(extension)) return jsonLines;
  if (['csv', 'tsv'].includes(extension)) return `is a table that ${whyNoPosts(head, ALL_DELIMITERS, options)}`;
  const prose = TEXT_FORMATS.find((format) => format.recognises(head, options));
  if (prose) return prose;
  if (/^\s*</.test(head.text)) return 'is XML or HTML, but no news feed';
  throw new InputError('is in no known format');
}
