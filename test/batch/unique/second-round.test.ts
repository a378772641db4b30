import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { folderStorage } from '../../../shared/storage/folder.ts';
import { post, somePosts } from '../../support/conversation.ts';
import { runEngine, runOnFiles } from '../../support/engine.ts';
import { jsonLines, tempFolder } from '../../support/files.ts';

const JOBS = ['filter', 'bigrams', 'hashtags', 'posts', 'timeline', 'users'];
const UNIQUE = { unique: true, jobs: JOBS, top: 'all' };
const numbered = (from, to) => Array.from({ length: to - from }, (_, index) => post({ id: String(from + index) }));

test('an input plus any part of it gives the rows of the input, also once the first copies are deleted', async () => {
  const part = fc.array(fc.nat(39), { minLength: 1, maxLength: 40 });
  const sizes = fc.record({
    splitSize: fc.integer({ min: 2000, max: 40_000 }),
    partitions: fc.integer({ min: 1, max: 4 }),
  });
  const property = fc.asyncProperty(fc.nat(), part, sizes, async (seed, picked, sizes) => {
    const posts = somePosts(40, seed);
    const folder = tempFolder({
      'a.jsonl': jsonLines(posts),
      'b.jsonl': jsonLines(picked.map((index) => posts[index])),
    });
    const cache = tempFolder();
    const alone = async (name) => (await runEngine({ ...UNIQUE, input: [join(folder, name)] })).results;
    const together = async () => (await runEngine({ ...UNIQUE, ...sizes, input: [folder] }, { cache })).results;
    expect(await together()).toEqual(await alone('a.jsonl'));
    rmSync(join(folder, 'a.jsonl'));
    expect(await together()).toEqual(await alone('b.jsonl'));
  });
  await fc.assert(property, { seed: 3, numRuns: 10, unbiased: true, endOnFailure: true });
});

test('the first copy by the order of the inputs stays, in written posts too, and through merge tasks', async () => {
  const [first, later] = ['first', 'later'].map((text) => numbered(0, 40).map((made) => ({ ...made, text })));
  const files = { 'z.jsonl': jsonLines(first), 'a.jsonl': jsonLines([...later, ...numbered(40, 41)]) };
  const output = join(tempFolder(), 'out');
  const request = { input: ['z.jsonl', 'a.jsonl'], unique: true, jobs: ['filter'], keepOriginal: true, output };
  const { stats, warnings } = await runOnFiles(files, { ...request, splitSize: 200, partitions: 2 });
  expect(stats.splits).toBeGreaterThan(64);
  expect(stats).toMatchObject({ records: 81, selected: 41, repeats: 0, leftOut: { unique: 40 } });
  expect(warnings).toEqual([]);
  expect(readFileSync(join(output, 'filter-all.jsonl'), 'utf8')).toBe(jsonLines([...first, ...numbered(40, 41)]));
});

test('only splits with repeats are read again, and a second run reads nothing', async () => {
  const contents = { 'a.jsonl': jsonLines(numbered(10, 30)), 'b.jsonl': jsonLines(numbered(29, 49)) };
  const folder = tempFolder(contents);
  const fileBytes = contents['a.jsonl'].length;
  const reads = [];
  const read = (location, options) => {
    if (location.startsWith(folder)) reads.push(location.slice(folder.length + 1));
    return folderStorage.read(location, options);
  };
  const settings = { cache: tempFolder(), storage: { ...folderStorage, read } };
  const run = () => runEngine({ ...UNIQUE, input: [folder], splitSize: fileBytes }, settings);
  expect((await run()).stats).toMatchObject({ selected: 39, reusedBytes: 0 });
  expect((await run()).stats).toMatchObject({ selected: 39, reusedBytes: 2 * fileBytes });
  expect(reads).toEqual(['a.jsonl', 'b.jsonl', 'b.jsonl']);
});

test('a repeat has the same id and author or, without an author, the same id and text', async () => {
  const selected = async (content) => (await runOnFiles({ 'a.csv': content }, UNIQUE)).stats.selected;
  // A column in which one value stands beside different texts, and nothing else, would not be taken for the ids.
  const others = (author) => Array.from({ length: 30 }, (_, row) => `${10 + row},${author}text ${row}\n`).join('');
  expect(await selected(`id,username,text\n1,owl,a\n1,wren,a\n1,owl,b\n${others('jay,')}`)).toBe(32);
  expect(await selected(`id,text\n1,a\n1,b\n1,a\n2,a\n${others('')}`)).toBe(33);
  expect(await selected('username,text\nowl,a\nowl,a\n')).toBe(2);
});
