// What `import … from 'tallybird'` gives.

import type { Row } from '../shared/jobs/job.ts';
import type { Summary } from '../shared/results/summary.ts';
import { readSummary } from '../shared/results/summary-file.ts';
import { anyStorage } from '../shared/storage/any.ts';
import { type ExecuteOptions, execute } from './execute.ts';
import { withScratch } from './local/scratch.ts';
import { acceptRequest, type RequestWithJobFiles as Request } from './own-jobs.ts';

export { InputError, UsageError } from '../shared/errors.ts';
export type { AccountRow } from '../shared/jobs/accounts.ts';
export type { BigramRow } from '../shared/jobs/bigrams.ts';
export type { CopyRow } from '../shared/jobs/copies.ts';
export type { EntityByTopicRow, EntityRow } from '../shared/jobs/entities.ts';
export type { FilterRow } from '../shared/jobs/filter.ts';
export type { HashtagRow } from '../shared/jobs/hashtags.ts';
export type { LanguageRow } from '../shared/jobs/languages.ts';
export type { DomainRow, LinkRow } from '../shared/jobs/links.ts';
export type { MentionRow } from '../shared/jobs/mentions.ts';
export type { EdgeRow } from '../shared/jobs/networks.ts';
export { defineJob, type JobDefinition } from '../shared/jobs/own/definition.ts';
export type { WithFields } from '../shared/jobs/own/fields.ts';
export type { PopularRow } from '../shared/jobs/popular.ts';
export type { PostRow } from '../shared/jobs/posts.ts';
export type { Results } from '../shared/jobs/registry.ts';
export type { RetweetRow } from '../shared/jobs/retweets.ts';
export type { RisingRow } from '../shared/jobs/rising.ts';
export type { SampleRow } from '../shared/jobs/sample.ts';
export type { TermRow } from '../shared/jobs/terms.ts';
export type { TimelineRow } from '../shared/jobs/timeline.ts';
export type { TopicRow } from '../shared/jobs/topics.ts';
export type { UserRow } from '../shared/jobs/users.ts';
export type { ValueRow } from '../shared/jobs/values.ts';
export type { WordRow } from '../shared/jobs/words.ts';
export type { Article, Post, RetweetedPost, TextDocument } from '../shared/records.ts';
export type { Progress } from './local/run.ts';
export {
  type HashtagCount,
  openStream,
  type StreamControls,
  type StreamOptions,
  type StreamStats,
  type StreamWindow,
} from './stream/api.ts';
export { type ReadTotalsOptions, type ReadWindowsOptions, readTotals, readWindows } from './stream/stored.ts';
export type { ExecuteOptions as RunOptions, Request, Summary };

/** The rows of your own jobs lie beside those of the built-in ones, each under its job's name. */
export type RunSummary = Summary & { results: Record<string, Row[] | undefined> };

/**
 * Runs a request, as `tallybird run` does, and returns its summary with every row in memory.
 * Rejects with a `UsageError` for a wrong request and an `InputError` for input that cannot be counted.
 */
export async function run(request: Request, options: ExecuteOptions = {}): Promise<RunSummary> {
  return withScratch(async (scratch) => {
    const valid = await acceptRequest(request, scratch, options.stack);
    return (await readSummary(anyStorage, await execute(valid, scratch, options))).summary as RunSummary;
  });
}
