import type { Command } from 'commander';
import { asRequested } from '../../shared/jobs/asked.ts';
import type { Job } from '../../shared/jobs/job.ts';
import { jobsKnownTo } from '../../shared/jobs/requested.ts';
import { options } from '../../shared/options/declare.ts';
import { files, toggle } from '../../shared/options/kinds.ts';
import { KIND_NAMES } from '../../shared/records.ts';
import { safeJson } from '../../shared/text/safe-json.ts';
import { addFlags, valuesOf } from '../flags.ts';
import { withScratch } from '../local/scratch.ts';
import { loadJobFiles } from '../own-jobs.ts';
import { print, printable } from '../terminal/text.ts';

const FOOTNOTE = '* runs by default. Choose others with --jobs, or add your own with --job-file.';

const FLAGS = options('Options', {
  jobFile: { kind: files, help: 'also check and list your own job; repeatable' },
  json: { kind: toggle, help: 'print the list as JSON' },
});

function listed(job: Job) {
  const { name, description, columns, reads, readsByDefault, broughtBy } = asRequested(job, {});
  return { name, description, columns, reads, isDefault: !broughtBy && (readsByDefault?.({}) ?? reads).length > 0 };
}

function renderJobs(jobs: ReturnType<typeof listed>[]): string {
  const width = Math.max(...jobs.map(({ name }) => name.length));
  const sections = new Map<string, string[]>();
  for (const { name, description, reads, isDefault } of jobs) {
    const heading = `On ${new Intl.ListFormat('en-GB').format(reads.map((kind) => KIND_NAMES[kind]))}:`;
    const line = `${isDefault ? '*' : ' '} ${name.padEnd(width)}  ${printable(description)}`;
    sections.set(heading, [...(sections.get(heading) ?? []), line]);
  }
  return `${[...sections].map((section) => section.flat().join('\n')).join('\n\n')}\n\n${FOOTNOTE}\n`;
}

export function addJobsCommand(program: Command): void {
  const command = program
    .command('jobs')
    .summary('list what "run" can rank')
    .description('Lists the jobs that "tallybird run --jobs" takes.');
  addFlags(command, FLAGS).action(async () => {
    const { jobFile = [], json } = valuesOf(command, FLAGS);
    const ownJobs = await withScratch((scratch) => loadJobFiles(jobFile, scratch));
    const jobs = jobsKnownTo({ ownJobs })
      .filter(({ companionOf }) => !companionOf)
      .map(listed);
    await print(json ? `${safeJson(jobs)}\n` : renderJobs(jobs));
  });
}
