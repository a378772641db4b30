import type { InputRecord } from '../records.ts';
import type { Counter, Job, Warn } from './job.ts';
import type { JobOptions } from './options.ts';

/** A counter for each of the jobs, in their order. A companion must come after the job that it accompanies. */
export async function startCounters(
  jobs: readonly Job[],
  optionsOf: (job: Job) => JobOptions,
  prepared: Record<string, unknown>,
  warn: Warn = () => {},
): Promise<Counter<InputRecord>[]> {
  const contexts = new Map<string, unknown>();
  const counters: Counter<InputRecord>[] = [];
  for (const job of jobs) {
    const { name, companionOf } = job;
    const options = optionsOf(job);
    if (!companionOf) contexts.set(name, job.start ? await job.start(options, prepared[name]) : prepared[name]);
    counters.push(await job.counter(options, contexts.get(companionOf ?? name), warn));
  }
  return counters;
}
