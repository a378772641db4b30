import { extensionOf } from '../formats/head.ts';
import { baseName } from '../storage/location.ts';

const DOCUMENTATION =
  /^(?:read[-_ ]?me|licen[cs]e|copying|notice|authors|changelog|citation|contributing)(?:[-_.](?:\w{1,12}\.)?(?:txt|text))?$/i;

/** What a file is, by its extension, once its content has turned out to be no format of ours. */
const TEXT_KINDS = {
  'a document': 'tex rtf',
  'a web page': 'html htm css svg',
  'code or settings': 'js mjs cjs ts py ipynb r rmd sh bat ps1 sql java scala yml yaml toml ini cfg lock map',
  'a log or a list of checksums': 'log md5 sha1 sha256',
};
const BINARY_KINDS = {
  'a picture': 'png jpg jpeg gif webp ico bmp tif tiff heic avif',
  'sound or video': 'mp3 mp4 m4a mov webm wav ogg',
  'a font': 'woff woff2 ttf otf eot',
  'a document': 'pdf doc docx odt ppt pptx odp epub',
  'a spreadsheet, which can be read once it is saved as CSV or .xlsx': 'xls ods numbers',
};

/** Forms in which posts may well be kept, so that passing them over would lose data. */
const UNSUPPORTED: readonly [signature: string, advice: string][] = [
  ['\x04\x22\x4d\x18', 'is compressed with lz4; decompress it first'],
  ['7z\xbc\xaf', 'is a 7z archive; unpack it first'],
  ['Rar!\x1a', 'is a RAR archive; unpack it first'],
  ...['\x37\x7f\x06\x82', '\x37\x7f\x06\x83'].map((signature): [string, string] => [
    signature,
    "is a SQLite log, whose rows are not in its database yet; close the program that writes it, or run sqlite3's .backup",
  ]),
];

function kindIn(kinds: Record<string, string>, name: string): string | undefined {
  const extension = extensionOf(name);
  return Object.keys(kinds).find((kind) => kinds[kind]!.split(' ').includes(extension));
}

/** Whether it has many control characters, other than those of spacing and colours. A text may have a stray NUL. */
export function isBinary(head: Buffer): boolean {
  const start = head.subarray(0, 4096);
  const controls = start.filter((byte) => byte < 9 || (byte > 13 && byte < 26)).length;
  return controls > Math.max(1, start.length / 50);
}

export function isDocumentation(name: string): boolean {
  return DOCUMENTATION.test(baseName(name)) || ['md', 'markdown', 'rst', 'adoc'].includes(extensionOf(name));
}

export function otherTextKind(name: string): string | undefined {
  return kindIn(TEXT_KINDS, name);
}

export function otherBinaryKind(name: string, head: Buffer): string | undefined {
  if (head.toString('latin1', 0, 5) === '%PDF-') return 'a document';
  const kind = kindIn(BINARY_KINDS, name);
  return kind && isBinary(head) ? kind : undefined;
}

export function unsupportedAdvice(head: Buffer): string | undefined {
  const start = head.toString('latin1', 0, 16);
  return UNSUPPORTED.find(([signature]) => start.startsWith(signature))?.[1];
}
