import { inBucket } from '../../deployment/grants.ts';
import { PREFIXES } from '../../deployment/names.ts';
import { articleLines, fetchFeeds } from '../../input/feeds/fetch.ts';
import type { Feed } from '../../input/feeds/list.ts';
import { writeBytes, writeJson } from '../../storage/objects.ts';
import type { Storage } from '../../storage/storage.ts';
import { workLayout } from '../layout.ts';
import { workFolder } from './sizing.ts';

/** Fetches the feeds for a run, tells its planner of the dead ones, and returns where the articles are. */
export async function saveFeeds(
  storage: Storage,
  root: string,
  runId: string,
  feeds: readonly Feed[],
): Promise<string> {
  const location = inBucket(root, `${PREFIXES.feeds}${runId}.jsonl`);
  // A repeated event must not change the file under the run that the first one started.
  if (await storage.stat(location)) return location;
  const { articles, missingSources } = await fetchFeeds(feeds);
  await writeJson(storage, workLayout(workFolder(root, runId)).missingSources, missingSources);
  await writeBytes(storage, location, articleLines(articles));
  return location;
}
