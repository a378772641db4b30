import { expect, test } from 'vitest';
import { MAX_EXACT_POSTS, mergeSamples, PostHashes, repeatHashOf, repeatsIn } from '../../shared/selection/repeats.ts';
import { spanOf } from '../../shared/text/span.ts';
import { BLOCK, workspace } from '../../shared/text/workspace.ts';
import { runOnFiles } from '../support/engine.ts';

function sampleOf(ids) {
  const sample = new PostHashes(0);
  for (const id of ids) sample.add(repeatHashOf({ id, userId: 'ada' }));
  return sample.saveSample();
}

/** Every tenth post comes again, far from its first copy. */
function idsWithRepeats(different) {
  const ids = Array.from({ length: different }, (_, at) => String(1e12 + at));
  return [...ids, ...ids.filter((_, at) => at % 10 === 0)];
}

test('repeats are exact in a small input, and close in a large one', () => {
  expect(repeatsIn({ sample: sampleOf(idsWithRepeats(4000)), posts: 4400, withoutId: 0 })).toEqual({
    count: 400,
    isEstimate: false,
  });
  const { count, isEstimate } = repeatsIn({ sample: sampleOf(idsWithRepeats(50_000)), posts: 55_000, withoutId: 0 });
  expect(isEstimate).toBe(true);
  expect(Math.abs(count - 5000)).toBeLessThan(750);
});

test.each([
  [MAX_EXACT_POSTS, 1e9, false],
  [MAX_EXACT_POSTS, 1e6, false],
  [MAX_EXACT_POSTS + 1, 1e9, true],
  [MAX_EXACT_POSTS + 1, 1e6, true],
])('the repeats of %i posts, in splits of %i bytes, are estimated: %s', async (posts, splitBytes, isEstimate) => {
  const rows = Array.from({ length: posts }, (_, at) => `${1e6 + (at % (posts - 3001))},a`);
  const files = { 't.csv': `id,text\n${rows.join('\n')}` };
  const request = { jobs: ['languages'], idColumn: 'id', textColumn: 'text' };
  const { stats } = await runOnFiles(files, request, { splitSizeBytes: () => splitBytes });
  expect(stats).toMatchObject({ repeatsAreEstimated: isEstimate, ...(!isEstimate && { repeats: 3001 }) });
});

test.each([100, 7000, 30_000])('the samples of parts of %i posts merge into the sample of the whole', (partSize) => {
  const ids = idsWithRepeats(30_000);
  let merged = sampleOf([]);
  for (let start = 0; start < ids.length; start += partSize)
    merged = mergeSamples(merged, sampleOf(ids.slice(start, start + partSize)));
  expect(merged).toEqual(sampleOf(ids));
});

test.each(['12', '1'.repeat(20_000)])(
  'a post is one post whether its id and author come as bytes or as strings',
  (id) => {
    const inBlock = (text) => spanOf(BLOCK, BLOCK + workspace.bytes.write(text, BLOCK));
    const sample = new PostHashes(0);
    sample.add(repeatHashOf({ id, userId: '7' }));
    for (const author of ['7', '8']) sample.add(repeatHashOf({ utf8: (name) => inBlock(name === 'id' ? id : author) }));
    expect(sample.saveSample().counts.toSorted()).toEqual([1, 2]);
  },
);
