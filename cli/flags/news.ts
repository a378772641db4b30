import type { Command } from 'commander';
import type { Job } from '../../shared/jobs/job.ts';
import type { JobOptions } from '../../shared/jobs/options.ts';

/** The flags of the `topics` and `entities` jobs. */
export function addNewsFlags(command: Command): Command {
  return command.optionsGroup('News:').option('--mentions', 'topics: count every mention, not once per article');
}

export function newsOptionsOf(command: Command): JobOptions {
  const { mentions } = command.opts();
  return { mentions };
}

/** Which of the jobs that ran get a printed table. */
export function printedJobs(_command: Command): (job: Job) => boolean {
  return (job) => !job.companionOf;
}
