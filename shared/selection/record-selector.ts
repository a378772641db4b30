import type { Article, InputRecord, Post } from '../records.ts';
import { encodedStart } from '../text/span.ts';
import { timeOf } from './dates.ts';
import type { SelectionOptions } from './options.ts';
import { authorOf, RepeatSample } from './repeats.ts';
import { dateSelector, postSelector } from './selection.ts';
import { type LeftOutBy, noSelection, type SelectionStats } from './stats.ts';

/** Decides which of a mapper's records count, and notes what it kept and what it left out. */
export class RecordSelector {
  private readonly stats = noSelection();
  private readonly sample = new RepeatSample();
  private readonly languages: ReadonlySet<string> | undefined;
  private readonly refusalOfPost;
  private readonly refusalOfDate;
  private firstPostMs = Infinity;
  private lastPostMs = -Infinity;

  constructor(
    options: SelectionOptions & { languages?: readonly string[] },
    private readonly needsAuthors: boolean,
  ) {
    this.languages = options.languages && new Set(options.languages);
    this.refusalOfPost = postSelector(options);
    this.refusalOfDate = dateSelector(options);
  }

  keeps(record: InputRecord): boolean {
    if (record.kind === 'post') return this.keepsPost(record);
    return record.kind !== 'article' || this.keepsArticle(record);
  }

  leaveOut(by: LeftOutBy): false {
    const { leftOut } = this.stats;
    leftOut[by] = (leftOut[by] ?? 0) + 1;
    return false;
  }

  finish(): SelectionStats {
    const { stats, firstPostMs, lastPostMs } = this;
    return { ...stats, ...(firstPostMs <= lastPostMs && { firstPostMs, lastPostMs }), sample: this.sample.save() };
  }

  private keepsPost(post: Post): boolean {
    if (this.languages && !this.languages.has(post.language)) return this.leaveOut('languages');
    const timeMs = timeOf(post);
    const refusal = this.refusalOfPost?.(post, timeMs);
    if (refusal) return this.leaveOut(refusal);

    const { stats } = this;
    stats.posts++;
    // Without branches, since V8 compiles a function anew when a rare one is first taken.
    stats.retweets += Number(post.isRetweet);
    const id = post.utf8?.('id') ?? encodedStart(post.id);
    if (id.end > id.start) this.sample.add(post, id);
    else stats.withoutId++;
    if (this.needsAuthors && !authorOf(post)) stats.withoutAuthor++;
    if (timeMs === undefined) return true;
    this.firstPostMs = Math.min(this.firstPostMs, timeMs);
    this.lastPostMs = Math.max(this.lastPostMs, timeMs);
    return true;
  }

  private keepsArticle(article: Article): boolean {
    const refusal = this.refusalOfDate?.(timeOf(article));
    if (refusal) return this.leaveOut(refusal);
    this.stats.articles++;
    return true;
  }
}
