import { expect, test } from 'vitest';
import { tweetLines } from '../../bench/data/tweets.ts';
import { longestTaskSeconds } from '../../shared/batch/aws/estimate.ts';
import { cloudPlanSettings } from '../../shared/batch/aws/sizing.ts';
import { draftPlan } from '../../shared/batch/plan/plan.ts';
import { tar } from '../bytes/packing.ts';
import { through } from '../bytes/tools.ts';
import { archiveOf } from './archive.ts';

const MEMBERS_PER_DAY = 1440;
const DAYS = 92;
const END_OF_TAR_BYTES = 1024;

test('three months of daily tars with a bzip2 file for each minute are planned and mapped in time', async () => {
  const lines = tweetLines(1);
  const minute = through('bzip2 -1', Array.from({ length: 2000 }, () => `${lines.next().value}\n`).join(''));
  const member = (await tar({ 'minute.json.bz2': minute })).subarray(0, -END_OF_TAR_BYTES);
  const dayBytes = MEMBERS_PER_DAY * member.length;
  const { bucket, request } = archiveOf(DAYS * dayBytes, dayBytes, {}, member);
  const settings = cloudPlanSettings('bucket', 'run', 1000);
  const { result: draft, seconds } = await bucket.clock.time(() => draftPlan(bucket, request, settings));
  const { map } = longestTaskSeconds(draft);
  console.table([
    { GB: draft.plan.bytes / 1e9, mappers: draft.pending.length, plan: seconds, map, ...bucket.requests },
  ]);
  expect(draft.plan.warnings).toEqual([]);
  expect(Math.max(seconds, map)).toBeLessThan(450);
});
