import { expect, it } from 'vitest';
import { readFooter } from '../../../shared/formats/parquet/footer.ts';
import { batchesOf } from '../../../shared/formats/parquet/row-group.ts';
import { openParquet } from '../../../shared/input/parquet-file.ts';
import { readInput } from '../../../shared/input/read.ts';
import { borrowed, collector, read } from '../../input/reading.ts';
import { jsonLines } from '../../support/files.ts';
import { tweet } from '../../support/tweets.ts';
import { byHyparquet } from './written.ts';

const texts = (text) => Array.from({ length: 10_000 }, (_, row) => `${text} #${row % 2 ? 'owl' : 'wren'}`);

it.each([
  [
    'a.jsonl',
    jsonLines(
      texts('other')
        .slice(0, 200)
        .map((text) => tweet({ text })),
    ),
  ],
  ['a.csv', `id,text\n${texts('1,other').join('\n')}`],
  ['a.parquet', byHyparquet({ text: texts('other').map((text, row) => row + text) })],
])('reads its texts rightly although %s is read in the workspace between its batches', async (name, other) => {
  const file = byHyparquet({ text: texts('a grey bird flew by') });
  const counts = { owl: 0, wren: 0 };
  const record = (post) => post.hashtags.map((tag) => counts[tag]++);
  const drain = async () => expect((await read(other, { name })).texts[1]).toContain('other #owl');
  await readInput('a.parquet', borrowed(file), {}, { ...collector().sink, record, drain });
  expect(counts).toEqual({ owl: 5000, wren: 5000 });
});

const seekable = (bytes, etag) => ({
  size: bytes.length,
  etag,
  bytes: async (start, end) => bytes.subarray(start, end),
});

it('opens a file anew only if it is another, or may have changed', async () => {
  const textName = async (name, column, etag) =>
    (await openParquet(name, seekable(byHyparquet({ [column]: ['a'] }), etag), {})).posts.textName;
  expect(await textName('a', 'text', '1')).toBe('text');
  expect(await textName('a', 'tweet', '1')).toBe('text');
  expect(await textName('a', 'tweet', '2')).toBe('tweet');
  expect(await textName('b', 'text', '2')).toBe('text');
  expect([await textName('b', 'tweet'), await textName('b', 'text')]).toEqual(['tweet', 'text']);
});

it('fails only when no column is still being fetched into the workspace', async () => {
  const file = seekable(byHyparquet({ a: ['a'], b: ['b'] }));
  const { schema, groups } = await readFooter(file);
  let isFetched = false;
  async function* read(start, end) {
    // The first column ends too soon.
    if (start === groups[0].start) return;
    await new Promise(setImmediate);
    yield await file.bytes(start, end);
    isFetched = true;
  }
  await expect(batchesOf({ ...file, read }, groups[0], schema.children).next()).rejects.toThrow(
    '"a" at byte 4 is cut off',
  );
  expect(isFetched).toBe(true);
});
