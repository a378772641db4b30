import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { bundleOwnJobs } from '../../../infra/own-jobs.ts';
import {
  expireScheduledResults,
  plannedFingerprint,
  pointToLatest,
  scheduledFingerprint,
  unchangedResults,
} from '../../../shared/batch/aws/scheduled.ts';
import { draftPlan } from '../../../shared/batch/plan/plan.ts';
import { parseRequest } from '../../../shared/request.ts';
import { folderStorage } from '../../../shared/storage/folder.ts';
import { readJson, writeBytes } from '../../../shared/storage/objects.ts';
import { S3Storage } from '../../../shared/storage/s3.ts';
import { planSettings } from '../../support/engine.ts';
import { jsonLines, tempFolder } from '../../support/files.ts';
import { startS3 } from '../../support/s3.ts';
import { tweet } from '../../support/tweets.ts';

const FOLDER = 's3://bucket/results/scheduled/';
const onDay = (day) => `${FOLDER}2026-01-${day}T00-00-00Z/`;
const outputIn = (results) => ({ results, summary: `${results}summary.json` });

async function bucketWith(...locations) {
  const s3 = await startS3();
  onTestFinished(s3.stop);
  const storage = new S3Storage(s3.client);
  for (const location of locations) await writeBytes(storage, location, '"x"');
  return storage;
}

test('the pointer follows the latest scheduled run and never moves back', async () => {
  const storage = await bucketWith();
  for (const results of [onDay('01'), onDay('03'), onDay('02'), `${FOLDER}by-hand/`])
    await pointToLatest(storage, FOLDER, outputIn(results));
  expect(await readJson(storage, `${FOLDER}latest.json`)).toEqual({ version: 1, ...outputIn(onDay('03')) });
});

test('results that have been removed do not count as unchanged', async () => {
  const { summary } = outputIn(onDay('01'));
  const storage = await bucketWith(summary);
  await pointToLatest(storage, FOLDER, outputIn(onDay('01')), 'print');
  expect(await unchangedResults(storage, FOLDER, 'print')).toMatchObject({ summary });
  await storage.remove(summary);
  expect(await unchangedResults(storage, FOLDER, 'print')).toBeUndefined();
});

test('a scheduled run is no longer unchanged once a job file, or a file that it imports, has been edited', async () => {
  const job = (part) => `import tag from './tag.json';
    export default { name: 'own', columns: ['key'], keys: (post) => [[tag + post.${part}]] };`;
  const folder = tempFolder({ 'job.mjs': job('id'), 'tag.json': '"a"' });
  const input = [tempFolder({ 'a.jsonl': jsonLines([tweet()]) })];
  const cache = tempFolder();
  const fingerprintAfterDeploy = async () => {
    const { jobs } = bundleOwnJobs([join(folder, 'job.mjs')]);
    const request = parseRequest({ input, jobs: ['own'] }, jobs);
    const draft = await draftPlan(folderStorage, request, planSettings(cache));
    draft.plan.request.output = onDay('01');
    return scheduledFingerprint('bucket', draft);
  };
  const fingerprints = [await fingerprintAfterDeploy(), await fingerprintAfterDeploy()];
  writeFileSync(join(folder, 'job.mjs'), job('text'));
  fingerprints.push(await fingerprintAfterDeploy());
  writeFileSync(join(folder, 'tag.json'), '"b"');
  fingerprints.push(await fingerprintAfterDeploy());
  expect(fingerprints.map((print) => fingerprints.indexOf(print))).toEqual([0, 0, 2, 3]);
});

test('a run that could not fetch a file leaves no fingerprint, so the next one tries again', async () => {
  const work = 's3://bucket/work';
  const storage = await bucketWith(`${work}/a/fingerprint.json`, `${work}/b/fingerprint.json`, `${work}/b/faulted/1`);
  const found = ['a', 'b'].map((runId) => plannedFingerprint(storage, 'bucket', { runId }));
  expect(await Promise.all(found)).toEqual(['x', undefined]);
});

test.each([
  ['2026-01-25', ['02', '20', '21']],
  ['2027-01-01', ['02', '21']],
])('on %s, expiry spares the young, the latest, the newest and what is not a run', async (today, keptDays) => {
  const filesOf = (days) => days.flatMap((day) => [`${onDay(day)}filter.csv`, `${onDay(day)}summary.json`]);
  const storage = await bucketWith(...filesOf(['01', '02', '03', '20', '21']), `${FOLDER}notes/a.txt`);
  await pointToLatest(storage, FOLDER, outputIn(onDay('02')));
  await expireScheduledResults(storage, FOLDER, 7, Date.parse(today));
  const left = [];
  for await (const { location } of storage.list(FOLDER)) left.push(location);
  expect(left.sort()).toEqual([...filesOf(keptDays), `${FOLDER}latest.json`, `${FOLDER}notes/a.txt`]);
});
