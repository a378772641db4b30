import { expect, it } from 'vitest';
import { jsonLines } from '../support/files.ts';
import { tweet } from '../support/tweets.ts';
import { read } from './reading.ts';

const MEBIBYTE = Buffer.alloc(2 ** 20, 'a');
const LINE = jsonLines([tweet()]);

async function* padded(before, mebibytes, after = '') {
  yield Buffer.from(before);
  for (let count = 0; count < mebibytes; count++) yield MEBIBYTE;
  yield Buffer.from(after);
}

it.each([
  ['line', `${LINE}{"text":"`, LINE.length],
  ['record', '[{"text":"', 1],
])('refuses an endless %s once it passes the limit', async (what, start, offset) => {
  const refusal = `input: the ${what} at byte ${offset} is longer than the limit of 64 MiB`;
  await expect(read(padded(start, Infinity))).rejects.toThrow(refusal);
});

it('reads a line of more than 64 MB', async () => {
  const { kinds } = await read(padded('{"delete":{"padding":"', 62, '"}}\n'));
  expect(kinds).toEqual(['notice']);
});

it('leaves out only the long line when told to skip', async () => {
  const { offsets, skips } = await read(padded(LINE, 66, `\n${LINE}`), { skipUnreadable: true });
  expect(offsets).toEqual([0, LINE.length + 66 * 2 ** 20 + 1]);
  expect(skips).toMatchObject([{ kind: 'malformed', offset: LINE.length }]);
});

it.each([
  ['a line', `${LINE}{"a":${'['.repeat(600)}${']'.repeat(600)}}\n`],
  ['an array', `[${'{"a":'.repeat(100_000)}`],
  ['brackets alone', '['.repeat(100_000)],
])('refuses deep nesting in %s', async (_, text) => {
  await expect(read(text, { name: 'a.json' })).rejects.toThrow(
    /^a.json: the record at byte \d+ is nested .* 512 levels/,
  );
});

it('takes a row of countless cells as one malformed row', async () => {
  const { texts, skips } = await read(`id,text\n1${','.repeat(100_000)}\n2,a\n`);
  expect([texts, skips]).toEqual([['a'], [{ kind: 'malformed', offset: 8, reason: expect.stringContaining('20002') }]]);
});
