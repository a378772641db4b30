import { expect, test } from 'vitest';
import { MAX_EXACT_POSTS, RepeatSample, repeatHashOf, repeatsIn } from '../../shared/selection/repeats.ts';
import { spanOf } from '../../shared/text/span.ts';
import { BLOCK, workspace } from '../../shared/text/workspace.ts';

function sampleOf(ids, mayBeExact = false) {
  const sample = new RepeatSample(mayBeExact);
  for (const id of ids) sample.add(repeatHashOf({ id, userId: 'ada' }));
  return sample.save();
}

/** Every tenth post comes again, far from its first copy. */
function idsWithRepeats(different) {
  const ids = Array.from({ length: different }, (_, at) => String(1e12 + at));
  return [...ids, ...ids.filter((_, at) => at % 10 === 0)];
}

test('repeats are exact in a small input, and close in a large one', () => {
  expect(repeatsIn(sampleOf(idsWithRepeats(4000)), 4400)).toEqual({ count: 400, isEstimate: false });
  const { count, isEstimate } = repeatsIn(sampleOf(idsWithRepeats(50_000)), 55_000);
  expect(isEstimate).toBe(true);
  expect(Math.abs(count - 5000)).toBeLessThan(750);
});

test.each([
  [MAX_EXACT_POSTS, false],
  [MAX_EXACT_POSTS + 1, true],
])('the repeats of %i posts are estimated, whole or in parts: %s', (posts, isEstimate) => {
  const ids = Array.from({ length: posts }, (_, at) => String(1e12 + (at % (posts - 3001))));
  const merged = new RepeatSample();
  for (const part of [ids.slice(0, 99_999), ids.slice(99_999)]) merged.merge(sampleOf(part, true));
  const repeats = repeatsIn(sampleOf(ids, true), posts);
  expect(repeats).toMatchObject(isEstimate ? { isEstimate } : { isEstimate, count: 3001 });
  expect(repeatsIn(merged.save(), posts)).toEqual(repeats);
});

test.each([100, 7000, 30_000])('the samples of parts of %i posts merge into the sample of the whole', (partSize) => {
  const ids = idsWithRepeats(30_000);
  const merged = new RepeatSample();
  for (let start = 0; start < ids.length; start += partSize) merged.merge(sampleOf(ids.slice(start, start + partSize)));
  expect(merged.save()).toEqual(sampleOf(ids));
});

test.each(['12', '1'.repeat(20_000)])(
  'a post is one post whether its id and author come as bytes or as strings',
  (id) => {
    const inBlock = (text) => spanOf(BLOCK, BLOCK + workspace.bytes.write(text, BLOCK));
    const sample = new RepeatSample();
    sample.add(repeatHashOf({ id, userId: '7' }));
    for (const author of ['7', '8']) sample.add(repeatHashOf({ utf8: (name) => inBlock(name === 'id' ? id : author) }));
    expect(sample.save().counts.toSorted()).toEqual([1, 2]);
  },
);
