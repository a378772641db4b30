import { isDeepStrictEqual } from 'node:util';
import { ROOT } from '../../../shared/formats/json/fields.ts';
import { ReferenceReader } from '../../../shared/formats/json/reference.ts';
import { ScanningReader } from '../../../shared/formats/json/scanner.ts';
import { dialectsFor } from '../../../shared/formats/posts/registry.ts';

export const { table } = dialectsFor({});
const DECLARED_FIELDS = table.all;
const scanner = new ScanningReader();
const reference = new ReferenceReader();

function everything(reader, block, end) {
  reader.load(block, table);
  const fields = reader.parse(0, end);
  return (
    fields && [
      fields.source(),
      DECLARED_FIELDS.map((field) => [
        fields.kind(field),
        fields.hasText(field),
        fields.string(field),
        fields.value(field),
        fields.inEachItem(field),
      ]),
    ]
  );
}

/** Throws unless both readers refuse the bytes, or both give the same for every field. Returns whether they parse. */
export function compareReaders(bytes) {
  // What follows would complete many a cut record, should the scanner read past its end.
  const block = Buffer.concat([bytes, Buffer.from('1"}]}\n')]);
  const expected = everything(reference, block, bytes.length);
  if (!isDeepStrictEqual(everything(scanner, block, bytes.length), expected))
    throw new Error(`the readers disagree on ${JSON.stringify(bytes.toString('latin1'))}`);
  return expected !== undefined;
}

const PIECES = [
  'a',
  ' ',
  'é',
  '日',
  '😀',
  '\u2028',
  '\\"',
  '\\\\',
  '\\/',
  '\\n',
  '\\u00e9',
  '\\uD83D\\ude00',
  '\\ud83d',
  '{',
  '}',
  ':',
  ',',
  '\\"lang\\":\\"xx\\"',
  'x'.repeat(29),
  ',12345678901234567890',
];
const SCALARS = [
  'null',
  'true',
  'false',
  '0',
  '-0',
  '7',
  '-12.50',
  '1e3',
  '2E-2',
  '0.1e+9',
  '1e400',
  '9007199254740991',
  '9007199254740993',
  '-123456789012345678901234567890123456',
];

/** Writes valid JSON in all the ways that a writer may: any order, spacing, escapes and repeats. */
export function randomJson(random) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const several = (most, make) => Array.from({ length: Math.floor(random() * (most + 1)) }, make);
  const space = () => (random() < 0.8 ? '' : pick([' ', '\t', '\r', '\n  ']));
  const string = () => `"${several(5, () => pick(PIECES)).join('')}"`;
  const member = (field, depth) => {
    const children = DECLARED_FIELDS.filter(({ parent }) => parent === field);
    const child = children.length > 0 && random() < 0.7 ? pick(children) : undefined;
    const name = child?.name ?? pick([pick(DECLARED_FIELDS).name, `${pick(DECLARED_FIELDS).name}_`, '__proto__']);
    const spelt =
      name && random() < 0.02 ? `\\u${name.charCodeAt(0).toString(16).padStart(4, '0')}${name.slice(1)}` : name;
    return `${space()}"${spelt}"${space()}:${value(child, depth + 1)}`;
  };
  const value = (field, depth) => {
    const roll = depth > 4 ? 1 - random() / 2 : random();
    const objectChance = field && DECLARED_FIELDS.some(({ parent }) => parent === field) ? 0.5 : 0.12;
    let text = roll < 0.75 ? string() : pick(SCALARS);
    if (roll < objectChance || (depth === 0 && roll < 0.95))
      text = `{${several(6, () => member(field, depth)).join(',') || space()}}`;
    else if (roll < objectChance + 0.1 && depth <= 4)
      text = `[${several(3, () => value(field, depth + 1)).join(',') || space()}]`;
    return space() + text + space();
  };
  return Buffer.from(value(ROOT, 0));
}
