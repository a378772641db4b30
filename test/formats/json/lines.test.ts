import { expect, it } from 'vitest';
import { runOnFiles } from '../../support/engine.ts';
import { tweet } from '../../support/tweets.ts';

const line = JSON.stringify(tweet());
const countsIn = async (files) => {
  const { stats } = await runOnFiles(files, { jobs: ['languages'] });
  return [stats.records, stats.skipped.malformed];
};

it.each(['\n', '\r\n', ' \n', '\r\r\n', '\n\n'])(
  'reads lines that end in %j, and a last one with no end',
  async (end) => {
    expect(await countsIn({ 'a.jsonl': Array(5).fill(line).join(end) })).toEqual([5, 0]);
  },
);

it('joins no two lines into a record, not even after a file whose records span lines in the same way', async () => {
  const broken = JSON.stringify(tweet({ odd: 1, last: 2 })).replace(',"last"', '\n,"last"');
  const lines = [line, broken, line, line, line, ''].join('\n');
  expect(await countsIn({ 'b.jsonl': lines })).toEqual([4, 2]);
  expect(await countsIn({ 'a.json': `[\n${broken},\n${broken}\n]`, 'b.jsonl': lines })).toEqual([6, 2]);
});
