import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { NO_BLOCKS, verifyStretches } from '../../../shared/bytes/containers/bzip2/checksums.ts';
import { BitWindow } from '../../../shared/bytes/containers/bzip2/window.ts';
import { MANY_BLOCKS } from '../../bytes/packing.ts';
import { lacks, through } from '../../bytes/tools.ts';
import { jsonLines } from '../../support/files.ts';
import { anyTweet } from '../../support/random-tweets.ts';
import { tweet } from '../../support/tweets.ts';
import { borrowed } from '../reading.ts';
import { runner } from './splitting.ts';

const COUNT_USERS = { jobs: ['users'] };

/** The bits at which a block's mark is, or seems to be. */
async function marksIn(bytes) {
  const window = new BitWindow(borrowed(bytes));
  const marks = [];
  for (; await window.findMark(bytes.length * 8); window.skip(1)) marks.push(window.position);
  window.close();
  return marks;
}

function withoutBits(bytes, from, to) {
  const bits = [...bytes].map((byte) => byte.toString(2).padStart(8, '0')).join('');
  const kept = (bits.slice(0, from) + bits.slice(to)).match(/.{1,8}/g);
  return Buffer.from(kept.map((byte) => Number.parseInt(byte.padEnd(8, '0'), 2)));
}

describe.skipIf(lacks('bzip2'))('a bzip2 file', () => {
  it('gives the same at any split size', async () => {
    // With `-1` a block holds 100 kB, so some lines span several.
    const padded = fc.tuple(anyTweet, fc.constantFrom(0, 0, 0, 9000, 33_000, 110_000));
    const line = fc.oneof(
      { arbitrary: padded.map(([post, length]) => ({ ...post, padding: 'ab'.repeat(length) })), weight: 6 },
      fc.constantFrom({ delete: {} }, '', '{"id_str":"cut'),
    );
    const scenario = fc.record({
      lines: fc.array(line, { minLength: 8, maxLength: 20 }),
      streamShares: fc.array(fc.nat(100), { maxLength: 3 }),
      endsOpen: fc.boolean(),
      count: fc.integer({ min: 2, max: 25 }),
    });
    const property = fc.asyncProperty(scenario, async ({ lines, streamShares, endsOpen, count }) => {
      const text = Buffer.from(jsonLines([tweet(), tweet(), ...lines]).slice(0, endsOpen ? -1 : undefined));
      const cuts = [0, ...streamShares.map((share) => Math.floor((text.length * share) / 100))].sort((a, b) => a - b);
      const bytes = Buffer.concat(cuts.map((start, at) => through('bzip2 -1', text.subarray(start, cuts[at + 1]))));
      const run = runner('posts', bytes, { maxMalformedShare: 1 });
      const [whole, split] = [await run(), await run(Math.ceil(bytes.length / count))];
      expect(whole.outcome.records).toBeGreaterThan(1);
      expect(split.splits).toBeGreaterThan(1);
      expect(split.outcome).toEqual(whole.outcome);
    });
    await fc.assert(property, { seed: 14, numRuns: 10 });
  });

  it('may be cut at any byte, also where blocks end with their lines', async () => {
    const run = runner(
      'posts',
      Buffer.concat(['1\ta\n', '\n2\tb', '\n', '3\tc'].map((part) => through('bzip2', part))),
    );
    const { outcome } = await run();
    expect(outcome.records).toBe(3);
    expect((await run(1)).outcome).toEqual(outcome);
  });

  it('is not misled by a mark that occurs by chance', async () => {
    // A block lists the bytes that it uses as a map of bits, and the map of these spells the mark.
    const text = '"#\')/1347:=>ACFGIKLO';
    const bytes = through('bzip2 -1', `1\t${text}\n`.repeat(12_000));
    expect(await marksIn(bytes)).toHaveLength(2 * 3);
    const run = runner('posts', bytes, COUNT_USERS);
    expect((await run(7)).outcome).toMatchObject({ records: 12_000, skipped: { malformed: 0 } });
  });
});

describe('a damaged bzip2 file that is split', () => {
  const bytes = Buffer.concat([MANY_BLOCKS.bzip2, MANY_BLOCKS.bzip2]);
  const DAMAGED = { error: 'posts: the bzip2 data is cut off or damaged' };

  it('is refused whichever block is missing', async () => {
    const marks = await marksIn(MANY_BLOCKS.bzip2);
    expect(marks).toHaveLength(3);
    for (const at of [0, 1]) {
      const run = runner('posts', withoutBits(MANY_BLOCKS.bzip2, marks[at], marks[at + 1]), COUNT_USERS);
      for (const size of [undefined, 30]) expect((await run(size)).outcome).toEqual(DAMAGED);
    }
  });

  it('is refused whichever block or sum has a changed bit', async () => {
    const marks = (await marksIn(bytes)).map((bit) => bit >> 3);
    for (const at of [
      ...marks.slice(1).flatMap((mark) => [mark + 2, mark + 8]),
      bytes.length / 2 - 2,
      bytes.length - 2,
    ]) {
      const run = runner('posts', Buffer.from(bytes).fill(bytes[at] ^ 4, at, at + 1), COUNT_USERS);
      expect((await run(50)).outcome).toEqual(DAMAGED);
    }
  });

  it('is refused unless the ranges, one after the other, read it to its end', () => {
    const stretch = (from, until) => ({ from, until, rest: NO_BLOCKS });
    expect(() => verifyStretches([stretch(0, 800), stretch(800)])).not.toThrow();
    expect(() => verifyStretches([stretch(0, 800), stretch(900)])).toThrow('damaged');
    expect(() => verifyStretches([stretch(0, 800)])).toThrow('damaged');
  });

  it('is counted up to the damage with --skip-unreadable, at any split size', async () => {
    const marks = await marksIn(bytes);
    const damaged = Buffer.from(bytes).fill(0, marks[2] >> 3, (marks[2] >> 3) + 1);
    const run = runner('posts', damaged, { ...COUNT_USERS, skipUnreadable: true });
    const { outcome } = await run();
    expect(outcome.warnings.join()).toMatch('counted in part');
    expect((await run(50)).outcome).toEqual(outcome);
  });
});
