import { PassThrough } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { expect, it, vi } from 'vitest';
import { readInput } from '../../shared/input/read.ts';
import { status } from '../formats/made-up.ts';
import { jsonLines } from '../support/files.ts';
import { tweet } from '../support/tweets.ts';
import { collector } from './reading.ts';

const LINE = jsonLines([tweet()]);
const patiently = (check) => vi.waitFor(check, { timeout: 10_000, interval: 10 });

it.each([
  ['JSON lines', LINE],
  ['user and text', '7\tgood morning\n'],
  ['an event stream', `:)\nevent: update\ndata: ${JSON.stringify(status())}\n\n`],
  ['pretty-printed objects', `${JSON.stringify(tweet(), null, 2)}\n`],
  ['gzip', gzipSync(LINE)],
])('delivers each record of %s while the pipe is still open', async (_, record) => {
  const pipe = new PassThrough();
  const { found, sink } = collector();
  const reading = readInput('pipe', pipe, {}, { ...sink, isLive: true });
  for (const count of [1, 2]) {
    pipe.write(record);
    await patiently(() => expect(found.posts).toHaveLength(count));
  }
  pipe.end();
  await reading;
  expect(found.skips).toEqual([]);
});

it('fails at once on a pipe that stays open', async () => {
  const pipe = new PassThrough();
  pipe.write(LINE);
  const sink = { ...collector().sink, isLive: true, drain: () => Promise.reject(new Error('stopped')) };
  await expect(readInput('pipe', pipe, {}, sink)).rejects.toThrow('stopped');
});
