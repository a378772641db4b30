import { decodedText, guessedEncoding } from '../bytes/decoded-text.ts';
import { mayRead } from '../selection/field-presence.ts';
import type { Job } from './job.ts';
import type { JobOptions } from './options.ts';
import { words } from './words.ts';

/** The field `word` holds what the job `words` counts, so that job is prepared also where it does not run. */
export function onlyPrepared(request: JobOptions, running: readonly { job: Job }[]): Job[] {
  return mayRead(request, 'word') && !running.some(({ job }) => job.name === words.name) ? [words] : [];
}

/** Loads the files that the jobs' options name. What it makes of them goes to the fields, by the name of the job. */
export async function prepareJobs(
  read: (location: string) => Promise<Buffer>,
  jobs: readonly { job: Job; options: JobOptions }[],
) {
  const prepared: Record<string, unknown> = {};
  const warnings: string[] = [];
  const loadText = async (location: string) => {
    const bytes = await read(location);
    const guess = guessedEncoding(bytes);
    if (guess) warnings.push(`${location}: is not UTF-8, and was read as ${guess}; if that is wrong, save it as UTF-8`);
    return decodedText(bytes);
  };
  for (const { job, options } of jobs) if (job.prepare) prepared[job.name] = await job.prepare(options, loadText);
  return { prepared, warnings };
}
