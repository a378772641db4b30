// The project's own zstd and bzip2 decoders, against the real programs. `npm run fuzz` runs many more rounds.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Random } from '../../bench/data/random.ts';
import { loadContainer } from '../../shared/bytes/containers/registry.ts';
import { unzstd } from '../../shared/bytes/containers/zstd/whole.ts';
import { InputError } from '../../shared/errors.ts';
import { jsonLines } from '../support/files.ts';
import { someTweets } from '../support/random-tweets.ts';
import { lacks, through } from './tools.ts';

const seed = Number(process.env.FUZZ_SEED ?? 14);
/** Each round starts a program, and so takes far longer than a round of the other fuzz tests. */
const rounds = Number(process.env.FUZZ_ROUNDS ?? 0) / 200 || 12;
const TIMEOUT_MS = rounds * 4000;
const TWEETS = Buffer.from(jsonLines(someTweets(300)));

function bytesOf(length, byteAt) {
  return Buffer.alloc(length).map((_, at) => byteAt(at));
}

/** Between them these bring out every kind of block, table and match. */
const TEXTURES = {
  tweets: (length) => Buffer.alloc(length, TWEETS),
  noise: (length, random) => bytesOf(length, () => random.below(256)),
  fewBytes: (length, random) => bytesOf(length, () => random.below(3)),
  skewed: (length, random) => bytesOf(length, () => random.zipf(1.3) % 256),
  oneByte: (length, random) => Buffer.alloc(length, random.below(256)),
  shortPeriod: (length, random) => Buffer.alloc(length, TEXTURES.noise(1 + random.below(40), random)),
  runs: (length, random) => bytesOf(length, (at) => Math.floor(at / (3 + ((at >> 10) % 7))) + random.below(1.05)),
};

function anyContent(maxLength) {
  const length = fc.oneof(fc.nat(300), fc.nat(maxLength));
  const part = fc.tuple(fc.constantFrom(...Object.keys(TEXTURES)), length, fc.nat());
  return fc.array(part, { minLength: 1, maxLength: 4 });
}

function contentOf(parts) {
  return Buffer.concat(parts.map(([texture, length, seed]) => TEXTURES[texture](length, new Random(seed))));
}

const ZSTD_OPTIONS = [
  '-1',
  '-3',
  '-9',
  '-16 --zstd=wlog=18,clog=16,hlog=16',
  '--fast=5',
  '-3 --zstd=wlog=10',
  '-3 --long=31',
];
const COMMANDS = {
  zstd: ZSTD_OPTIONS.flatMap((options) => [`zstd ${options}`, `zstd --no-check ${options}`]),
  bzip2: ['bzip2 -1', 'bzip2 -9'],
};

async function unpacked(name, packed, chunkBytes = 65_536) {
  async function* chunks() {
    for (let at = 0; at < packed.length; at += chunkBytes) yield packed.subarray(at, at + chunkBytes);
  }
  const parts = [];
  for await (const part of (await loadContainer(name)).decompress(chunks())) parts.push(Buffer.from(part));
  return Buffer.concat(parts);
}

/** Gives nothing for data that is refused. */
function byUs(name, packed) {
  return unpacked(name, packed).catch((error) => {
    if (!(error instanceof InputError)) throw error;
  });
}

describe.skipIf(lacks('zstd', 'bzip2')).each(['zstd', 'bzip2'])('%s', { timeout: TIMEOUT_MS }, (name) => {
  const anyCommand = fc.constantFrom(...COMMANDS[name]);

  it('gives back whatever the program packed', async () => {
    const streams = fc.array(fc.tuple(anyCommand, anyContent(150_000)), { minLength: 1, maxLength: 2 });
    const property = fc.asyncProperty(streams, fc.constantFrom(997, 2 ** 21), async (streams, chunkBytes) => {
      const contents = streams.map(([, parts]) => contentOf(parts));
      const packed = Buffer.concat(streams.map(([command], at) => through(command, contents[at])));
      expect((await unpacked(name, packed, chunkBytes)).equals(Buffer.concat(contents))).toBe(true);
    });
    await fc.assert(property, { seed, numRuns: rounds });
  });

  it('refuses damaged data, or without a checksum reads it as the program does', async () => {
    // Most of what can be checked is in the headers and tables at the start.
    const change = fc.tuple(fc.oneof(fc.nat(120), fc.nat()), fc.nat(7));
    const changes = fc.array(change, { minLength: 40, maxLength: 40 });
    const property = fc.asyncProperty(anyCommand, anyContent(5000), changes, async (command, parts, changes) => {
      const content = contentOf(parts);
      const packed = through(command, content);
      const misread = [];
      for (const [place, bit] of changes) {
        const damaged = Buffer.from(packed);
        damaged[4 + (place % (packed.length - 4))] ^= 1 << bit;
        const ours = await byUs(name, damaged);
        if (ours && !ours.equals(content)) misread.push({ damaged, ours });
      }
      if (misread.length > 0) {
        expect(command).toContain('--no-check');
        const theirs = through('zstd -d --long=31', Buffer.concat(misread.map(({ damaged }) => damaged)));
        expect(theirs.equals(Buffer.concat(misread.map(({ ours }) => ours)))).toBe(true);
      }
      expect((await unpacked(name, packed)).equals(content)).toBe(true);
    });
    await fc.assert(property, { seed, numRuns: rounds });
  });
});

describe.skipIf(lacks('zstd'))('a large zstd file', () => {
  // Matches reach back almost the whole window, also across the place where the decoder's ring starts again.
  const stretch = TEXTURES.noise(2 ** 20 - 999, new Random(1));
  const content = Buffer.concat(Array.from({ length: 48 }, (_, at) => stretch.with(at * 20_000, at)));
  const packed = () => through('zstd -1 --long=20', content);

  it('is the same when a second thread unpacks it', async () => {
    // The first reading starts the thread, and may be over before that is ready.
    for (const bytes of Array(3).fill(packed())) expect((await unpacked('zstd', bytes)).equals(content)).toBe(true);
  });

  it('is refused if its checksum is wrong', async () => {
    const bytes = packed();
    bytes[bytes.length - 1] ^= 1;
    await expect(unpacked('zstd', bytes).then(({ length }) => length)).rejects.toThrow(
      'the zstd data is cut off or damaged',
    );
  });
});

it.skipIf(lacks('zstd'))(
  'each zstd frame has its own checksum, and a wrong one holds back the last block',
  async () => {
    const [first, second] = ['one\n', 'two\n'].map((text) => through('zstd --check', Buffer.from(text)));
    expect(String(await unpacked('zstd', Buffer.concat([first, second])))).toBe('one\ntwo\n');
    second[second.length - 1] ^= 1;
    let given = '';
    const read = async () => {
      for await (const chunk of (await loadContainer('zstd')).decompress([Buffer.concat([first, second])]))
        given += chunk;
    };
    await expect(read()).rejects.toThrow('the zstd data is cut off or damaged');
    expect(given).toBe('one\n');
  },
);

it.skipIf(lacks('zstd')).each([
  ['a block', 1025, 1, 10],
  // Some versions of the program accept a match as long as their buffer, which is larger than the window, holds it.
  ['a match', 600_000, 2, 17],
])('zstd data is refused if %s goes past its window', async (_, length, times, windowBits) => {
  const content = Buffer.alloc(length * times, TEXTURES.noise(length, new Random(1)));
  const packed = through('zstd --no-check --long=20', content);
  packed[5] = (windowBits - 10) << 3;
  expect(() => through('zstd -d', packed)).toThrow('corruption');
  await expect(unpacked('zstd', packed)).rejects.toThrow('damaged');
});

describe.skipIf(lacks('zstd'))('zstd data of a known length', () => {
  it('is refused unless it has that length', () => {
    const packed = through('zstd', TWEETS);
    expect(TWEETS.equals(unzstd(packed, TWEETS.length))).toBe(true);
    for (const wrong of [-1, 1]) expect(() => unzstd(packed, TWEETS.length + wrong)).toThrow('damaged');
  });

  it('is refused if its header gives another', async () => {
    const packed = through('zstd --no-check --stream-size=200', TWEETS.subarray(0, 200));
    expect(packed[5]).toBe(200);
    await expect(unpacked('zstd', packed.fill(201, 5, 6))).rejects.toThrow('damaged');
  });
});
