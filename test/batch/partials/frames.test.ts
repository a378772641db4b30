import { statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DataWriter, newWindow, readFrames } from '../../../shared/batch/partials/frames.ts';
import { folderStorage } from '../../../shared/storage/folder.ts';
import { writeObject } from '../../../shared/storage/objects.ts';
import { mergeEncoded } from '../../../shared/tally/codec.ts';
import { Tally } from '../../../shared/tally/tally.ts';
import { tempFolder } from '../../support/files.ts';

const ENTRIES = [1, 300, 7, 5000, 2].map((length, index) => ({
  key: ['x'.repeat(length)],
  count: index + 1,
  label: [],
}));

/** A frame for each entry, under its index. */
async function storedFrames() {
  const location = join(tempFolder(), 'frames.bin');
  await writeObject(folderStorage, location, async (object) => {
    const writer = new DataWriter(object);
    for (const [index, { key, count }] of ENTRIES.entries()) {
      const tally = new Tally();
      tally.add(key, count);
      await writer.writeEntries(index, tally, tally.entryNumbers());
    }
    await writer.flush();
  });
  return { location, start: 0, end: statSync(location).size };
}

async function entriesIn(range, windowBytes) {
  const found = [];
  for await (const { jobIndex, entries } of readFrames(folderStorage, range, newWindow(windowBytes)))
    [found[jobIndex]] = mergeEncoded(new Tally(), entries).entries();
  return found;
}

test('frames come back whole through a window of any size', async () => {
  const range = await storedFrames();
  for (const windowBytes of [0, 5, 6, 9, 10, 317, 318, 1000, range.end - 1, range.end, range.end + 1])
    expect(await entriesIn(range, windowBytes)).toEqual(ENTRIES);
});

test('an empty range has no frames', async () => {
  expect(await entriesIn({ ...(await storedFrames()), end: 0 }, 64)).toEqual([]);
});

test.each([
  ['cut off', 1],
  ['damaged', -1],
])('a partial that is %s is refused by name', async (fault, moreBytes) => {
  const range = await storedFrames();
  await expect(entriesIn({ ...range, end: range.end + moreBytes }, 64)).rejects.toThrow(
    `frames.bin: this partial is ${fault}`,
  );
});
