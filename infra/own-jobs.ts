import { spawnSync } from 'node:child_process';
import { cpSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { FileSystem } from 'aws-cdk-lib';
import { bundledJobs, JOB_FOLDER } from '../shared/deployment/job-bundles.ts';
import { UsageError } from '../shared/errors.ts';
import type { OwnJob } from '../shared/jobs/own/definition.ts';

/** The stack's job files, bundled. */
export interface OwnJobs {
  jobs: OwnJob[];
  /** A copy of a handler's folder that also holds the bundles, or the folder itself if there are none. */
  besideHandler(handlerFolder: string): string;
}

export function bundleOwnJobs(files: readonly string[]): OwnJobs {
  if (files.length === 0) return { jobs: [], besideHandler: (folder) => folder };
  const scratch = FileSystem.mkdtemp('tallybird-jobs-');
  process.once('exit', () => rmSync(scratch, { recursive: true, force: true }));
  const bundles = pathToFileURL(join(scratch, JOB_FOLDER));
  const bundler = fileURLToPath(new URL('../dist/bundle-jobs.js', import.meta.url));
  const { status, stderr } = spawnSync(process.execPath, [bundler, bundles.href, ...files], { encoding: 'utf8' });
  if (status !== 0) throw new UsageError(stderr.trim().split('\n').at(-1));
  const jobs = bundledJobs(bundles.href);
  const opener = jobs.find(({ opensFiles }) => opensFiles);
  if (opener)
    throw new UsageError(
      `job "${opener.name}" opens files, which a Lambda will not have: import them instead, as JSON or as text`,
    );
  return {
    jobs,
    besideHandler(handlerFolder) {
      const copy = join(scratch, basename(handlerFolder));
      cpSync(handlerFolder, copy, { recursive: true });
      cpSync(bundles, join(copy, JOB_FOLDER), { recursive: true });
      return copy;
    },
  };
}
