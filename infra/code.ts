import { cpSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { FileSystem } from 'aws-cdk-lib';
import { entities } from '../shared/jobs/entities.ts';
import { windowJobs } from '../shared/stream/request.ts';
import type { ValidSettings } from './settings.ts';

const STREAM_READERS = ['stream-consumer', 'stream-feeder', 'stream-collector'];
/** The planner reads the list of the user's own jobs, and whatever reads records runs them. */
const HANDLERS_WITH_JOBS = ['planner', 'mapper', ...STREAM_READERS];

function bundleOf(name: string): string {
  // One level up is the package's root, from infra/ and from dist/ alike.
  return fileURLToPath(new URL(`../dist/lambda/${name}`, import.meta.url));
}

/** The gazetteer is large, so the package has it only beside the mapper. */
function withGazetteer(folder: string): string {
  const [copy, mapper] = [FileSystem.mkdtemp('tallybird-code-'), bundleOf('mapper')];
  process.once('exit', () => rmSync(copy, { recursive: true, force: true }));
  cpSync(folder, copy, { recursive: true });
  for (const name of readdirSync(mapper))
    if (name.startsWith('gazetteer')) cpSync(join(mapper, name), join(copy, name));
  return copy;
}

/** The folder with a handler's bundle, and with what its jobs need beside it. */
export function codeOf(name: string, { ownJobs, streamRequest, streamSelection }: ValidSettings): string {
  const folder = HANDLERS_WITH_JOBS.includes(name) ? ownJobs.besideHandler(bundleOf(name)) : bundleOf(name);
  const jobs = STREAM_READERS.includes(name) ? windowJobs(streamRequest ?? streamSelection ?? {}) : [];
  return jobs.some((job) => job.name === entities.name) ? withGazetteer(folder) : folder;
}
