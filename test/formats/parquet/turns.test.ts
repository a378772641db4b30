import { expect, it } from 'vitest';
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
