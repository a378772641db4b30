import { createHash } from 'node:crypto';
import { afterAll, expect, test } from 'vitest';
import { runningDollars } from '../../shared/batch/aws/cost.ts';
import { OUTPUT } from './archive.ts';
import { Replay } from './replay.ts';
import { runSample } from './sample.ts';

const TB = 1e12;
const HALF_A_LAMBDA_SECONDS = 450;
const MAX_STATE_BYTES = 256 * 1024;
export const LANGUAGES = ['en', 'ja', 'es', 'pt', 'ar', 'ko'];
const report = [];

/** Equal for two lists of ranges that give the same bytes, however they are cut. */
class Digest {
  hash = createHash('sha1');
  last = {};

  add(range) {
    if (range.location !== this.last.location || range.start !== this.last.end)
      this.hash.update(`${this.last.end} ${range.location} ${range.start}\n`);
    this.last = range;
  }

  finish() {
    return this.hash.update(`${this.last.end}`).digest('hex');
  }
}

function expectLinesInOrder(replay, languages) {
  const mapped = new Map(languages.map((language) => [language, new Digest()]));
  for (const range of replay.lines()) mapped.get(range.group)?.add(range);
  for (const language of languages) {
    const published = new Digest();
    for (const range of replay.bucket.rangesOf(`${OUTPUT}filter-${language}.jsonl`)) published.add(range);
    expect(published.finish(), language).toBe(mapped.get(language).finish());
  }
}

/** Defines the tests of one request, on input in files of this size. */
export function testAtScale(title, fileBytes, fields) {
  let sample;

  test.each([1, 10])(
    `${title}: %i TB is published whole, with every task and state well within its limit`,
    async (size) => {
      sample ??= await runSample(fileBytes, fields);
      const replay = new Replay(sample, size * TB, fileBytes, fields);
      const { outputs } = await replay.run();
      const { bucket, longest, estimate } = replay;
      const written = outputs.reduce((sum, name) => sum + bucket.objects.get(OUTPUT + name).size, 0);
      const dollars = runningDollars(replay.publishing);
      report.push({
        run: `${title}, ${size} TB`,
        'GB written': Math.round(written / 1e9),
        ...longest,
        'state bytes': replay.largestStateBytes,
        'publishing $': Number(dollars.toFixed(2)),
        'its estimate': estimate.dollars.publishing,
        'all $': estimate.estimatedDollars,
      });

      for (const [stage, seconds] of Object.entries(longest))
        expect(seconds, stage).toBeLessThan(HALF_A_LAMBDA_SECONDS);
      expect(replay.largestStateBytes).toBeLessThan(MAX_STATE_BYTES);
      expect(written).toBeGreaterThan(0.01 * size * TB);
      expect(bucket.uploads.size).toBe(0);
      if (fields.languages) expectLinesInOrder(replay, fields.languages);
      // The estimate knows neither the posts nor their languages, so it is only to be of the right size.
      expect(estimate.dollars.publishing / dollars).toSatisfy((ratio) => ratio > 1 / 2 && ratio < 3);
    },
  );
}

afterAll(() => console.table(report));
