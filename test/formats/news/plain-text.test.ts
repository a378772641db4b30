import { expect, test } from 'vitest';
import { readNews } from '../../support/news.ts';

const isProse = (text, name) =>
  readNews(text, { name }).then(
    ({ records }) => records[0]?.kind === 'document',
    () => false,
  );

test('each line is a record, without the tags around the pages of a dump', async () => {
  const { records } = await readNews(
    '<doc id="1" title="Lima">\nLima es una ciudad de la costa, y la capital.\r\n\nTiene un puerto.\n</doc>\n',
  );
  expect(records.map(({ text }) => text)).toEqual([
    'Lima es una ciudad de la costa, y la capital.',
    'Tiene un puerto.',
  ]);
});

test.each([
  ['binary', 'Some\0\0words\0and more words'],
  ['JSON', '{"text": "some words that read as prose do"'],
  ['HTML', '<!DOCTYPE html><p>Some words that read as prose do</p>'],
  ['a table', 'city,note\nLima,some words that read as prose\nQuito,and some more of them\n'],
  ['numbers', '1 2 3 4 5 6\n'],
  ['one long token', 'QUJDREVGRhJSktMTUPUFFSUMRVVldYWVo'],
  ['a broken data file', 'this is not what its name says', 'posts.jsonl.gz'],
])('%s is not prose', async (_, text, name) => {
  expect(await isProse(text, name)).toBe(false);
});

test('a .txt file needs no spaces, and commas make no table of prose', async () => {
  expect(await isProse('Lima\n2026\n', 'names.txt')).toBe(true);
  expect(await isProse('Lima, a city.\nQuito, another.\n')).toBe(true);
});

test('text without line breaks is read in pieces that end at sentences, whatever the chunks', async () => {
  const text = 'Northwind Rail llegó a Bogotá. '.repeat(30_000);
  const { records } = await readNews(text, { chunkBytes: 10_001 });
  expect(records.length).toBeGreaterThan(2);
  expect(records.every((record) => record.text.endsWith('. '))).toBe(true);
  expect(records.map((record) => record.text).join('') === text).toBe(true);
  expect((await readNews(text)).records.map((record) => record.text.length)).toEqual(
    records.map((record) => record.text.length),
  );
});
