import { existsSync, readFileSync } from 'node:fs';
import { UsageError } from '../errors.ts';
import type { OwnJob } from '../jobs/own/definition.ts';
import type { AnyDefinition } from '../jobs/own/job.ts';

/** The folder of bundled job files, in a run's scratch folder or beside a Lambda's handler. It is passed as a URL. */
export const JOB_FOLDER = 'jobs/';

const besideHandler = () => new URL(JOB_FOLDER, import.meta.url).href;

export const jobListIn = (folder: string) => new URL('jobs.json', folder);
export const bundleIn = (folder: string, fingerprint: string) => new URL(`${fingerprint}.mjs`, folder);

/** The jobs that were bundled into a folder, if there is one. */
export function bundledJobs(folder = besideHandler()): OwnJob[] {
  const list = jobListIn(folder);
  return existsSync(list) ? JSON.parse(readFileSync(list, 'utf8')) : [];
}

/** The code of each job, by the job's name. */
export async function loadDefinitions(
  jobs: readonly OwnJob[],
  folder = besideHandler(),
): Promise<Record<string, AnyDefinition>> {
  const definitions: Record<string, AnyDefinition> = {};
  for (const { name, fingerprint } of jobs) {
    const bundle = bundleIn(folder, fingerprint);
    if (!existsSync(bundle))
      throw new UsageError(`job "${name}" was replaced by a deploy after this run was planned; start the run again`);
    definitions[name] = (await import(bundle.href)).default;
  }
  return definitions;
}
