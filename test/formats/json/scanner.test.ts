import { expect, test } from 'vitest';
import { ScanningReader } from '../../../shared/formats/json/scanner.ts';
import { seededRandom } from '../../support/random.ts';
import { retweet, tweet } from '../../support/tweets.ts';
import { compareReaders, randomJson, table } from './differential.ts';

// `npm run fuzz` raises these.
const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 3000);
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const LONG = { timeout: 3_600_000 };

function scanned(text) {
  const reader = new ScanningReader();
  reader.load(Buffer.from(text), table);
  return { reader, fields: reader.parse(0, Buffer.byteLength(text)) };
}

test('finds a field among look-alikes without falling back to JSON.parse', () => {
  const { reader, fields } = scanned(
    '{"text":"\\"lang\\":\\"xx\\"","user":{"lang":"de","id":9007199254740993},"x":[{"lang":"fr"}],"lang":"es"}',
  );
  expect(fields).toBe(reader);
  expect(fields.string(table.at('lang'))).toBe('es');
  expect(fields.value(table.at('user.id'))).toBe('9007199254740993');
});

test('a repeated key replaces all that was below the first', () => {
  expect(scanned('{"user":{"id_str":"1"},"user":{"name":"x"}}').fields.string(table.at('user.id_str'))).toBeUndefined();
});

test('refuses nesting past the limit', () => {
  expect(scanned('['.repeat(512) + ']'.repeat(512)).fields).toBeDefined();
  expect(() => scanned('['.repeat(100_000))).toThrow(/nested more than 512 levels/);
});

test(`agrees with JSON.parse on valid records (seed ${SEED})`, LONG, () => {
  const random = seededRandom(SEED);
  for (let round = 0; round < ROUNDS; round++) expect(compareReaders(randomJson(random))).toBe(true);
});

test(`agrees with JSON.parse on damaged records (seed ${SEED})`, LONG, () => {
  const random = seededRandom(SEED);
  const below = (limit) => Math.floor(random() * limit);
  const likely = Buffer.from('"\\{}[],:0-+.eEu tn');
  let refused = 0;
  for (let round = 0; round < ROUNDS * 4; round++) {
    const bytes = randomJson(random);
    const at = below(bytes.length);
    const other = round % 4 === 0 ? randomJson(random) : bytes;
    const inserted = [[], [], [likely[below(likely.length)]], [below(256)]][round % 4];
    const rest = other.subarray(other === bytes ? at + below(2) : below(other.length));
    if (!compareReaders(Buffer.concat([bytes.subarray(0, at), Buffer.from(inserted), rest]))) refused++;
  }
  expect(refused).toBeGreaterThan(ROUNDS);
});

test('refuses a tweet cut at any byte, alone or with the next line run into it', () => {
  const line = Buffer.from(
    JSON.stringify(retweet(tweet({ text: 'é "日" \\ 😀', tags: ['a'], geo: null, score: -1.5e-7 }))),
  );
  for (let end = 1; end < line.length; end++) {
    expect(compareReaders(line.subarray(0, end))).toBe(false);
    expect(compareReaders(Buffer.concat([line.subarray(0, end), line]))).toBe(false);
    compareReaders(Buffer.concat([line.subarray(0, end), line.subarray((end * 7) % line.length)]));
  }
});

test('what the scanner has learnt from a record lets no damaged copy of it pass', () => {
  const keys = [1, 26, 27, 28, 29, 42, 43, 44, 45, 70].map((length) => `"${'k'.repeat(length)}": 1`);
  const line = Buffer.from(`{"lang": "es", ${keys.join(', ')}, "user": {"id": 7, "name": null}, "text":"x"}`);
  for (let at = 0; at < line.length; at++) {
    for (const byte of Buffer.from('\n "{,x\\')) {
      expect(compareReaders(line)).toBe(true);
      compareReaders(Buffer.from(line).fill(byte, at, at + 1));
      compareReaders(Buffer.concat([line.subarray(0, at), Buffer.of(byte), line.subarray(at)]));
    }
  }
});

test('every escape is checked wherever it lies in a string', () => {
  const valid = String.raw`\" \\ \/ \b \f \n \r \t \u09aF \\\" \\u12 \\\\`.split(' ');
  const badDigits = [...'/:@G`g'].flatMap((sign) => [0, 1, 2, 3].map((at) => `\\u${'abc'.slice(0, at) + sign}123`));
  const invalid = [...String.raw`\a \U1234 \0 \é \\" \\\x "`.split(' '), '\\\n', '\\\0', '\t', '\x1f', ...badDigits];
  for (const start of ['', '\\n'])
    for (let length = 0; length < 130; length++) {
      const parses = (escaped) => compareReaders(Buffer.from(`{"text":"${start}${'x'.repeat(length)}${escaped}z"}`));
      expect(valid.filter(parses)).toEqual(valid);
      expect(invalid.filter(parses)).toEqual([]);
    }
});

test('numbers and words are checked wherever they end', () => {
  const long = [15, 16, 17, 31, 32, 33].map((length) => '7'.repeat(length));
  const valid = ['0', '7', ...long].flatMap((whole) => [whole, `${whole}.5`, `${whole}e1`, `${whole}E1`]);
  const invalid = ['00', '07', `0${long[2]}`, '7.', '7e', '+7', '', 'nul', 'nuLl', 'fals', 'falsy', 'talse', 'xrue'];
  for (const [before, after] of ['[ ]', '{"id": }', '{"id": ,"a":1}'].map((around) => around.split(' '))) {
    const parses = (value) => compareReaders(Buffer.from(before + value + after));
    expect(valid.filter(parses)).toEqual(valid);
    expect(invalid.filter(parses)).toEqual(before === '[' ? [''] : []);
  }
});

test('an escaped key is noticed every time', () => {
  for (let round = 0; round < 3; round++) expect(compareReaders(Buffer.from('{"l\\u0061ng":"es"}'))).toBe(true);
});

test('a key is not taken for a field because it was one under another parent', () => {
  const inner = '{"id":1,"name":"a"}';
  // More keys than the scanner has places for, so that each place comes to stand for another key.
  for (let key = 0; key < 10_000; key++)
    expect(compareReaders(Buffer.from(key % 500 ? `{"k${key}":${inner}}` : `{"user":${inner}}`))).toBe(true);
});

test.each(['', '"id":1,'])('finds a field that is declared after its key was met (%s)', (before) => {
  const name = `declaredLate${before.length}`;
  const text = Buffer.from(`{${before}"${name}":"yes"}`);
  const { reader } = scanned(text);
  const late = table.at(name);
  reader.load(text, table);
  expect(reader.parse(0, text.length).string(late)).toBe('yes');
});
