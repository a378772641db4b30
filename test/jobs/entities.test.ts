import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runEngine, runOnFiles } from '../support/engine.ts';
import { tempFolder } from '../support/files.ts';
import { dictionaryEntry, rss } from '../support/news.ts';

function dictionaryFile(content) {
  return `${tempFolder({ 'words.json': content })}/words.json`;
}

const DICTIONARY = JSON.stringify([
  dictionaryEntry('Northwind', ['Northwind Rail'], 'ORGANIZATION', ['TRAVEL', 'BUSINESS']),
  dictionaryEntry('Tidewater', ['Tidewater'], 'ORGANIZATION', ['ENERGY']),
  dictionaryEntry('Lima', ['Lima'], 'LOCATION', []),
]);

test('top applies to each category, and apart from that to each topic', async () => {
  const files = { 'a.txt': 'Northwind Rail, Northwind Rail and Tidewater met in Lima, Quito and Quito.\n' };
  const { results } = await runOnFiles(files, { dictionary: dictionaryFile(DICTIONARY), top: 1 });
  expect(results).toEqual({
    entities: [
      { entity: 'Lima', category: 'LOCATION', topics: ['OTHER'], count: 1 },
      { entity: 'Northwind', category: 'ORGANIZATION', topics: ['TRAVEL', 'BUSINESS'], count: 2 },
      { entity: 'Quito', category: 'OTHER', topics: ['OTHER'], count: 2 },
    ],
    entitiesByKind: [
      { kind: 'LOCATION', entity: 'Quito', count: 2 },
      { kind: 'ORGANIZATION', entity: 'Northwind', count: 2 },
    ],
    entitiesByTopic: [
      { topic: 'BUSINESS', entity: 'Northwind', category: 'ORGANIZATION', count: 2 },
      { topic: 'ENERGY', entity: 'Tidewater', category: 'ORGANIZATION', count: 1 },
      { topic: 'OTHER', entity: 'Quito', category: 'OTHER', count: 2 },
      { topic: 'TRAVEL', entity: 'Northwind', category: 'ORGANIZATION', count: 2 },
    ],
  });
});

test('however the work is cut, an entity has one row with its full count', async () => {
  const dictionary = dictionaryFile(DICTIONARY);
  const mentions = fc.array(fc.constantFrom('Lima', 'Quito', 'Tidewater', 'Northwind', 'Río Seco'), {
    minLength: 1,
    maxLength: 30,
    size: 'max',
  });
  const property = fc.asyncProperty(
    mentions,
    fc.integer({ min: 50, max: 400 }),
    fc.integer({ min: 1, max: 4 }),
    async (names, splitSize, partitions) => {
      const text = names.map((name) => `They saw ${name} there.\n`).join('');
      const { results } = await runOnFiles(
        { 'a.txt': text },
        { dictionary, splitSize, partitions },
        { tallyBudgetBytes: 300 },
      );
      const expected = [...new Set(names)].map((name) => `${name} ${names.filter((other) => other === name).length}`);
      expect(results.entities.map(({ entity, count }) => `${entity} ${count}`).sort()).toEqual(expected.sort());
    },
  );
  await fc.assert(property, { seed: 4, numRuns: 8 });
});

test("a title's last name does not join a description's first", async () => {
  const { results } = await runOnFiles({
    'a.xml': rss('<title>A fair in Quito</title><description>Cusco objects</description>'),
  });
  expect(results.entities.map(({ entity }) => entity)).toEqual(['Cusco', 'Quito']);
});

test('posts are read only when the job is named', async () => {
  const post = {
    id_str: '1',
    text: 'RT @Harbour: off to Quito https://t.co/AbCd',
    user: { id_str: '2', screen_name: 'tide' },
  };
  const files = { 'a.jsonl': JSON.stringify(post) };
  expect((await runOnFiles(files)).results.entities).toBeUndefined();
  expect((await runOnFiles(files, { jobs: ['entities'] })).results.entities).toMatchObject([
    { entity: 'Quito', count: 1 },
  ]);
});

test('a dictionary is read in the encoding that it was saved in', async () => {
  const json = JSON.stringify([dictionaryEntry('Río Seco')]);
  for (const bytes of [
    Buffer.from(`\ufeff${json}`),
    Buffer.from(`\ufeff${json}`, 'utf16le'),
    Buffer.from(json, 'latin1'),
  ]) {
    const { results } = await runOnFiles(
      { 'a.txt': 'en Rio Seco' },
      { dictionary: dictionaryFile(bytes), knownOnly: true },
    );
    expect(results.entities).toMatchObject([{ entity: 'Río Seco' }]);
  }
});

test('a missing dictionary is a wrong call that names the file', async () => {
  const failure = runOnFiles({ 'a.txt': 'Lima' }, { dictionary: `${tempFolder()}/absent.json` });
  await expect(failure).rejects.toMatchObject({ name: 'UsageError', message: expect.stringContaining('absent.json') });
});

test('the example request finds the starter dictionary in the samples', async () => {
  const request = JSON.parse(readFileSync('events/entities.json', 'utf8'));
  const { results } = await runEngine({ ...request, input: ['samples/news.xml', 'samples/news.txt'] });
  expect(results.entities).toContainEqual({ entity: 'Madrid', category: 'LOCATION', topics: ['GEOGRAPHY'], count: 5 });
  expect(results.entities).toContainEqual({ entity: 'Northwind Rail', category: 'OTHER', topics: ['OTHER'], count: 5 });
});

const dated = (title, date) => `<title>${title}</title><pubDate>${date}</pubDate>`;

test("by ranks each period of the articles' dates by itself", async () => {
  const feed = rss(
    dated('Rain in Quito', 'Mon, 02 Mar 2026 22:30:00 -0500'),
    dated('Sun in Quito', '2026-03-03T09:00:00Z'),
    dated('Rain in Quito', 'Mon, 02 Mar 2026 09:00:00 GMT'),
    dated('Snow in Cusco', 'some day'),
  );
  const { results } = await runOnFiles({ 'a.xml': feed }, { by: 'day', partitions: 3 });
  expect(results.entitiesByKind).toEqual([
    { kind: 'LOCATION', period: '2026-03-02', entity: 'Quito', count: 1 },
    { kind: 'LOCATION', period: '2026-03-03', entity: 'Quito', count: 2 },
    { kind: 'LOCATION', period: 'unknown', entity: 'Cusco', count: 1 },
  ]);
  for (const ranking of [results.entities, results.entitiesByTopic])
    expect(ranking.map(({ period, count }) => `${period} ${count}`)).toEqual([
      '2026-03-02 1',
      '2026-03-03 2',
      'unknown 1',
    ]);
});

test('one mention with evidence gives its kind to all, however the work is cut', async () => {
  const text = `${'It is all about Zubaq now.\n'.repeat(9)}They asked Dr. Zubaq about it.\n`;
  for (const cut of [{}, { splitSize: 60, partitions: 4 }]) {
    const { results } = await runOnFiles({ 'a.txt': text }, cut);
    expect(results.entitiesByKind).toEqual([{ kind: 'PERSON', entity: 'Zubaq', count: 10 }]);
  }
});

test('a language that cannot be served gets one warning, unless only the dictionary counts', async () => {
  const files = { 'a.txt': 'Der Zug ist nicht mit dem Boot nach Berlin gefahren.\n'.repeat(3) };
  expect((await runOnFiles(files)).warnings).toEqual([expect.stringMatching(/in German.*--known-only/)]);
  expect((await runOnFiles(files, { knownOnly: true })).warnings).toEqual([]);
});

test('a post that is too long for this job is refused by name', async () => {
  const post = { id_str: '1', text: 'a'.repeat(2 ** 23 + 1), user: { id_str: '2', screen_name: 'tide' } };
  await expect(runOnFiles({ 'a.jsonl': JSON.stringify(post) }, { jobs: ['entities'] })).rejects.toThrow(
    'a.jsonl: holds a text longer than the limit of 8 MiB',
  );
});
