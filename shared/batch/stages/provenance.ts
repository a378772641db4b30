// What a summary says so that its run can be stated and repeated.
import { createHash } from 'node:crypto';
import { listLanguage } from '../../engine/words/lists.ts';
import type { PinnedObject } from '../../input/read.ts';
import type { ReadStats } from '../../input/stats.ts';
import type { AskedJob } from '../../jobs/asked.ts';
import type { StopLists, SummaryHead } from '../../results/summary.ts';
import { namedFields } from '../../selection/field-presence.ts';
import type { Storage } from '../../storage/storage.ts';
import { UNDETERMINED } from '../../text/language.ts';
import { RELEASE, STOP_LIST_PACKAGE } from '../plan/source-hash.generated.ts';
import type { Plan } from '../types.ts';

export async function checksumOf(storage: Storage, { location, etag }: PinnedObject): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of storage.read(location, { etag, borrow: true })) hash.update(chunk);
  return hash.digest('hex');
}

function stopListsOf({ request, prepared }: Plan, stats: ReadStats, jobs: readonly AskedJob[]): StopLists | undefined {
  const dropsWords = jobs.some(({ name }) => name === 'words' || (name === 'bigrams' && request.clean));
  if (!dropsWords && !namedFields(request).includes('word')) return undefined;
  const own = (prepared.words ?? prepared.bigrams) as string[] | undefined;
  if (own) return { words: own.length, sha256: createHash('sha256').update(own.join('\n')).digest('hex') };
  const languages = Object.keys(stats.languages).filter((language) => request.languages?.includes(language) ?? true);
  if (stats.kinds.includes('article')) languages.push(UNDETERMINED);
  return { source: STOP_LIST_PACKAGE, languages: [...new Set(languages.map(listLanguage))].sort() };
}

export function provenanceOf(
  plan: Plan,
  stats: ReadStats,
  jobs: readonly AskedJob[],
): Pick<SummaryHead, 'tallybird' | 'icu' | 'stopLists' | 'inputMark'> {
  const stopLists = stopListsOf(plan, stats, jobs);
  // A summary has no place for `undefined`.
  return { tallybird: RELEASE, icu: process.versions.icu, ...(stopLists && { stopLists }), inputMark: plan.inputMark };
}
