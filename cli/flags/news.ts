import type { Command } from 'commander';
import type { Job } from '../../shared/jobs/job.ts';
import type { JobOptions } from '../../shared/jobs/options.ts';

/** Comma-separated, with `\,` for a comma inside a name; repeating the flag adds to it. */
function names(text: string, earlier: string[] = []): string[] {
  const given = text.split(/(?<!\\),/).map((name) => name.replaceAll('\\,', ',').trim());
  return [...earlier, ...given.filter(Boolean)];
}

/** The flags of the `topics` and `entities` jobs. */
export function addNewsFlags(command: Command): Command {
  return command
    .optionsGroup('News:')
    .option('--from <YYYY-MM-DD>', 'topics: the first day to count')
    .option('--to <YYYY-MM-DD>', 'topics: the last day to count')
    .option('--exclude <a,b>', 'topics: names to leave out', names)
    .option('--mentions', 'topics: count every mention, not once per article');
}

export function newsOptionsOf(command: Command): JobOptions {
  const { from, to, exclude, mentions } = command.opts();
  return { from, to, exclude, mentions };
}

/** Which of the jobs that ran get a printed table. */
export function printedJobs(_command: Command): (job: Job) => boolean {
  return (job) => !job.companionOf;
}
