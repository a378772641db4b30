import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, it } from 'vitest';
import { readInput } from '../../../shared/input/read.ts';
import { BLOCK, workspace } from '../../../shared/text/workspace.ts';
import { borrowed, collector } from '../../input/reading.ts';

it('reads its texts rightly although another reader uses the workspace between its batches', async () => {
  const texts = Array.from({ length: 10_000 }, (_, row) => `a grey bird flew by #${row % 2 ? 'owl' : 'wren'}`);
  const file = Buffer.from(parquetWriteBuffer({ columnData: [{ name: 'text', data: texts }] }));
  const counts = { owl: 0, wren: 0 };
  const record = (post) => post.hashtags.map((tag) => counts[tag]++);
  const drain = async () => void workspace.bytes.fill(' ', BLOCK);
  await readInput('a.parquet', borrowed(file), {}, { ...collector().sink, record, drain });
  expect(counts).toEqual({ owl: 5000, wren: 5000 });
});
