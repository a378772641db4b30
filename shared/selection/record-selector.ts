import type { InputRecord, Post } from '../records.ts';
import { isDay } from '../text/days.ts';
import { type PlainPosts, plainLanguageCodes } from '../text/plain-posts.ts';
import { decoded } from '../text/span.ts';
import { conditionTests } from './conditions.ts';
import { CoveredPeriods } from './covered-periods.ts';
import { timeOf } from './dates.ts';
import { FieldPresence, type NamingOptions, namedFields } from './field-presence.ts';
import { articleText, type FieldOptions, isReadByFormats, type Origin } from './fields.ts';
import { authorOf } from './identity.ts';
import type { SelectionOptions } from './options.ts';
import type { Periods } from './periods.ts';
import { MAX_EXACT_POSTS, PostHashes, repeatHashOf } from './repeats.ts';
import type { Refusal } from './selection.ts';
import { dateSelector, postSelector } from './selection.ts';
import { type LeftOutBy, noSelection, type SelectionStats } from './stats.ts';

/** What is to be noted of the posts, beyond what always is. */
export interface Noted {
  needsAuthors: boolean;
  comparedPeriods?: Periods;
  mayCountRepeatsExactly: boolean;
}

/** Decides which of a mapper's records count, and notes what it kept and what it left out. */
export class RecordSelector {
  /** Whether it selects by nothing but what `keepPlain` looks at. */
  private readonly selectsPlainly: boolean;
  readonly hashes: PostHashes;
  readonly plainLanguages: readonly number[] | undefined;
  private readonly stats = noSelection();
  private readonly covered: CoveredPeriods | undefined;
  private readonly needsAuthors: boolean;
  private readonly languages: ReadonlySet<string> | undefined;
  private readonly refusalOfPost;
  private readonly refusalOfDate;
  private readonly refusalOfDay;
  private readonly refusalOfText;
  private readonly conditions;
  private readonly presence: FieldPresence;
  private readonly keepsRetweets: boolean;
  private readonly cutsDays: boolean;
  private firstPostMs = Infinity;
  private lastPostMs = -Infinity;

  constructor(
    options: SelectionOptions & NamingOptions & FieldOptions & { languages?: readonly string[] },
    { needsAuthors, comparedPeriods, mayCountRepeatsExactly }: Noted,
    shownAs?: (post: Post) => Post,
  ) {
    this.needsAuthors = needsAuthors;
    this.hashes = new PostHashes(mayCountRepeatsExactly ? MAX_EXACT_POSTS : 0);
    this.covered = comparedPeriods && new CoveredPeriods(comparedPeriods);
    this.languages = options.languages && new Set(options.languages);
    this.plainLanguages = options.languages && plainLanguageCodes(options.languages);
    this.refusalOfPost = postSelector(options, shownAs);
    this.refusalOfDate = dateSelector(options);
    const { from, to, user, withoutUser, retweets, ...ofText } = options;
    this.refusalOfText = postSelector(ofText);
    this.refusalOfDay = dateSelector({ from, to });
    this.keepsRetweets = retweets !== false;
    this.cutsDays = [from, to].some((bound) => bound && !isDay(bound));
    this.conditions = conditionTests(options, this.warn, shownAs);
    this.presence = new FieldPresence(options);
    this.selectsPlainly = !(user || withoutUser || this.refusalOfText) && namedFields(options).every(isReadByFormats);
  }

  get takesPlainPosts(): boolean {
    return this.selectsPlainly && !this.presence.wantsNames;
  }

  /** Says something about one record. The summary gives it once, with the number of records. */
  readonly warn = (message: string): void => {
    this.stats.warnings[message] = (this.stats.warnings[message] ?? 0) + 1;
  };

  readonly weigh = (number: number): void => {
    this.stats.weight += Math.abs(number);
  };

  /** `--unique` is the last test, so that its count is of the posts that the other options keep. */
  keeps(record: InputRecord, origin: Origin, isRepeat = false): boolean {
    this.presence.look(record);
    return record.kind === 'post' ? this.keepsPost(record, origin, isRepeat) : this.keepsNews(record, origin);
  }

  /** Drops the plain posts that do not count, and notes the others, as `keeps` would. */
  keepPlain(posts: PlainPosts, origin: Origin): void {
    const { plainLanguages, refusalOfDate, presence } = this;
    const narrow = (by: LeftOutBy, keep: () => void) => {
      const { count } = posts;
      keep();
      if (posts.count < count) this.leaveOut(by, count - posts.count);
    };
    for (let post = 0; presence.lacksSome && post < posts.count; post++) presence.look(posts.view(post));
    if (plainLanguages) narrow('languages', () => posts.keepLanguages(plainLanguages));
    if (refusalOfDate)
      posts.keepOnly((post) => {
        const refusal = refusalOfDate(posts.timeMs(post));
        return !refusal || this.leaveOut(refusal);
      });
    if (!this.keepsRetweets) narrow('retweets', () => posts.keepOnly((post) => !posts.isRetweet(post)));
    for (const { field, range, isMet } of this.conditions)
      narrow('where', () => {
        if (!range || !posts.keepNumbers(field, ...range)) posts.keepOnly((post) => isMet(posts.view(post), origin));
      });
    this.notePlain(posts);
  }

  private notePlain(posts: PlainPosts): void {
    const { stats, covered } = this;
    const { firstMs, lastMs, retweets, withoutAuthor, hashes } = posts.summarise();
    stats.posts += posts.count;
    stats.retweets += retweets;
    stats.withoutId += posts.count - hashes.length;
    if (this.needsAuthors) stats.withoutAuthor += withoutAuthor;
    this.hashes.addAll(hashes);
    this.firstPostMs = Math.min(this.firstPostMs, firstMs);
    this.lastPostMs = Math.max(this.lastPostMs, lastMs);
    for (let post = 0; covered && post < posts.count; post++) covered.add(posts.timeMs(post));
  }

  private meetsConditions(record: InputRecord, origin: Origin): boolean {
    return this.conditions.every(({ isMet }) => isMet(record, origin));
  }

  private leaveOut(by: LeftOutBy, records = 1): false {
    const { leftOut } = this.stats;
    leftOut[by] = (leftOut[by] ?? 0) + records;
    return false;
  }

  finish(): SelectionStats {
    const { stats, firstPostMs, lastPostMs } = this;
    return {
      ...stats,
      ...(firstPostMs <= lastPostMs && { firstPostMs, lastPostMs, covered: this.covered?.save() }),
      fields: this.presence.finish(),
      sample: this.hashes.saveSample(),
    };
  }

  private keepsPost(post: Post, origin: Origin, isRepeat: boolean): boolean {
    if (this.languages && !this.languages.has(post.language)) return this.leaveOut('languages');
    const timeMs = timeOf(post);
    const refusal = this.refusalOfPost?.(post, timeMs);
    if (refusal) return this.leaveOut(refusal);
    if (!this.meetsConditions(post, origin)) return this.leaveOut('where');
    if (isRepeat) return this.leaveOut('unique');

    const { stats } = this;
    stats.posts++;
    // Without branches, since V8 compiles a function anew when a rare one is first taken.
    stats.retweets += Number(post.isRetweet);
    const hash = post.repeatHash ?? repeatHashOf(post);
    if (hash === undefined) stats.withoutId++;
    else this.hashes.add(hash);
    if (this.needsAuthors && !authorOf(post)) stats.withoutAuthor++;
    this.covered?.add(timeMs);
    if (timeMs === undefined) return true;
    if (timeMs < this.firstPostMs) this.firstPostMs = timeMs;
    if (timeMs > this.lastPostMs) this.lastPostMs = timeMs;
    return true;
  }

  private keepsNews(record: Exclude<InputRecord, Post>, origin: Origin): boolean {
    const refusal =
      this.refusalOfTime(record) ??
      this.refusalOfText?.({ text: proseOf(record), userId: '', handle: '', isRetweet: false }, undefined);
    if (refusal) return this.leaveOut(refusal);
    if (!this.meetsConditions(record, origin)) return this.leaveOut('where');
    const { stats } = this;
    stats[record.kind === 'article' ? 'articles' : 'others']++;
    const timeMs = record.kind === 'article' ? timeOf(record) : undefined;
    if (timeMs === undefined) return true;
    stats.firstArticleMs = Math.min(timeMs, stats.firstArticleMs ?? Infinity);
    stats.lastArticleMs = Math.max(timeMs, stats.lastArticleMs ?? -Infinity);
    return true;
  }

  private refusalOfTime(record: Exclude<InputRecord, Post>): Refusal | undefined {
    if (record.kind === 'article') return this.refusalOfDate?.(timeOf(record));
    if (record.kind === 'document') return undefined;
    // A GDELT row counts as published when its day begins in UTC, since its ranking is of that whole day.
    if (this.cutsDays) this.warn('topics keeps or leaves out whole days in UTC, by the time at which they begin');
    return this.refusalOfDay?.(Date.parse(record.day));
  }
}

/** What terms are looked for in. GDELT gives no text but the names that it found. */
function proseOf(record: Exclude<InputRecord, Post>): string {
  if (record.kind === 'article') return articleText(record);
  if (record.kind === 'document') return record.text;
  const names: string[] = [];
  record.forEachName((name) => names.push(decoded(name)));
  return names.join('; ');
}
