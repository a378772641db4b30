import { expect, test } from 'vitest';
import { estimateAndWarn, refuseOverBudget } from '../../../shared/batch/aws/budget.ts';
import { cloudPlanSettings } from '../../../shared/batch/aws/sizing.ts';
import { draftPlan } from '../../../shared/batch/plan/plan.ts';
import { archiveOf } from '../../scale/archive.ts';

/** The estimate and the warnings for a terabyte of tweets. */
async function terabyte(fields = {}, { region, isReused } = {}) {
  const { bucket, request } = archiveOf(1e12, 100e9, fields);
  bucket.foreignRegion = async () => region;
  const settings = cloudPlanSettings('bucket', 'run', 8);
  const { result: draft } = await bucket.clock.time(() => draftPlan(bucket, request, settings));
  if (isReused) draft.pending = [];
  return { ...(await estimateAndWarn(bucket, draft, 8)), warnings: draft.plan.warnings };
}

test("a terabyte's estimate holds 90 days of its partials, and is the sum of its parts", async () => {
  const { dollars, estimatedDollars, warnings } = await terabyte();
  // 10 GB of counts for three months, and 7 GB of merged ones for 16 days.
  expect(dollars.storage).toBeCloseTo(10 * 0.023 * 3 + (7 * 0.023 * 16) / 30, 2);
  expect(dollars.retries).toBeCloseTo(0.05 * (dollars.counting + dollars.publishing), 3);
  expect(Object.values(dollars).reduce((sum, part) => sum + part)).toBeCloseTo(estimatedDollars, 1);
  expect([dollars.transfer, warnings]).toEqual([0, []]);
});

test('kept originals are priced as stored twice, and as joined', async () => {
  const { dollars } = await terabyte({ languages: ['en'], keepOriginal: true });
  expect(dollars.storage).toBeGreaterThan(2 * 1000 * 0.023 * 3);
  expect(dollars.publishing).toBeGreaterThan(0.5);
});

test('input from another region adds $20 a terabyte and a warning, unless it was counted before', async () => {
  const { dollars, warnings } = await terabyte({}, { region: 'eu-west-1' });
  expect(dollars.transfer).toBe(20);
  expect(warnings).toEqual([expect.stringMatching(/^s3:\/\/archive is in another region.*\$20\.00.*eu-west-1/)]);
  expect(await terabyte({}, { region: 'eu-west-1', isReused: true })).toMatchObject({
    dollars: { transfer: 0 },
    warnings: [],
  });
});

test('--unique is priced for a second round over everything', async () => {
  const [once, twice] = [await terabyte({}, { region: 'eu' }), await terabyte({ unique: true }, { region: 'eu' })];
  for (const part of ['counting', 'storage', 'transfer'])
    expect(twice.dollars[part] / once.dollars[part], part).toBeCloseTo(2, 1);
});

test('a limit that covers only the fast end of the range refuses the run, and so does one below a sum of runs', async () => {
  const estimate = await terabyte();
  const { slow } = estimate;
  expect(slow.estimatedSeconds / estimate.estimatedSeconds).toSatisfy((ratio) => ratio > 2 && ratio < 2.2);
  expect(slow.dollars.storage).toBe(estimate.dollars.storage);
  expect(() => refuseOverBudget([estimate], slow.estimatedDollars - 0.01)).toThrow(/at \$1\.\d\d to \$1\.\d\d \(/);
  expect(() => refuseOverBudget([estimate], slow.estimatedDollars)).not.toThrow();
  expect(() => refuseOverBudget([estimate, estimate], 2 * slow.estimatedDollars - 0.01)).toThrow('the 2 runs');
});
