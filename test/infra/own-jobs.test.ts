import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseSettings } from '../../infra/settings.ts';
import { tempFolder } from '../support/files.ts';

const jobFile = (source) => join(tempFolder({ 'job.mjs': source }), 'job.mjs');

test('job files are bundled beside a handler, and the default request may name them', () => {
  const { ownJobs } = parseSettings({ jobFiles: ['examples/who-shares.ts'], defaultRequest: { jobs: ['whoShares'] } });
  const folder = ownJobs.besideHandler('dist/lambda/mapper');
  expect(readdirSync(folder, { recursive: true }).sort()).toEqual(
    expect.arrayContaining(['index.mjs', `jobs/${ownJobs.jobs[0].fingerprint}.mjs`, 'jobs/jobs.json']),
  );
  expect(() => parseSettings({ defaultRequest: { jobs: ['whoShares'] } })).toThrow('unknown job "whoShares"');
});

test('a job that is faulty, or that opens files, fails the synthesis', () => {
  expect(() => parseSettings({ jobFiles: [jobFile('export default { name: "a" }')] })).toThrow('"columns" is missing');
  const opening =
    'import fs from "fs"; export default { name: "a", columns: ["b"], keys: () => [fs.readdirSync(".")] }';
  expect(() => parseSettings({ jobFiles: [jobFile(opening)] })).toThrow('job "a" opens files');
});
