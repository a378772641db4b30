import { loadDefinitions } from '../../deployment/job-bundles.ts';
import { Batch } from '../../engine/batch.ts';
import type { FieldContext } from '../../engine/field.ts';
import { BatchMemory } from '../../engine/memory.ts';
import { fieldsOf } from '../../engine/question.ts';
import { State } from '../../engine/state.ts';
import type { AskedJob } from '../../jobs/asked.ts';
import { selectJobs } from '../../jobs/requested.ts';
import { type WatchedOptions, watchOptions } from '../../options/watch.ts';
import type { InputRecord, Post, RecordKind } from '../../records.ts';
import type { ValidRequest } from '../../request.ts';
import { loadExportFormat } from '../../results/export/registry.ts';
import { PseudonymisedPost } from '../../results/pseudonyms/post.ts';
import { mayHoldPseudonym, type Pseudonyms } from '../../results/pseudonyms/pseudonyms.ts';
import { namedFields } from '../../selection/field-presence.ts';
import type { Origin } from '../../selection/fields.ts';
import { RecordSelector } from '../../selection/record-selector.ts';
import { ALL_LANGUAGES } from '../../text/language.ts';
import { PARTS_OF_VIEW, type PlainPosts } from '../../text/plain-posts.ts';
import { MIB } from '../../text/quantities.ts';
import { ExportOutput } from '../partials/export-output.ts';
import { LineOutput } from '../partials/line-output.ts';
import type { PartialWriter } from '../partials/partial.ts';
import type { PartialReceipt } from '../partials/receipt.ts';
import type { Plan, StandIn } from '../types.ts';
import type { RepeatFilter } from '../unique/places.ts';

interface CountingJob {
  job: AskedJob;
  kinds: readonly RecordKind[];
  /** Missing where a stand-in counts the job. */
  state?: State;
}

const BY_CONTENT = ['match', 'matchAll', 'without', 'where'];
/** A larger input has too many posts for an exact count of its repeats. */
const MAX_EXACT_BYTES = 4096 * MIB;

/** The options by which the engine selects records of each kind. */
const SELECTS_BY: Partial<Record<RecordKind, string[]>> = {
  post: ['from', 'to', 'user', 'withoutUser', 'retweets', 'unique', ...BY_CONTENT],
  article: ['from', 'to', ...BY_CONTENT],
  mentions: ['from', 'to', ...BY_CONTENT],
  document: BY_CONTENT,
};

/** A row leads to its posts also where it shows a pseudonym. Hashing every post is slow, so it is done only then. */
function selectionByPseudonyms(request: ValidRequest, pseudonyms?: Pseudonyms): ((post: Post) => Post) | undefined {
  const { user = [], withoutUser = [], where = [] } = request;
  if (!pseudonyms || ![...user, ...withoutUser, ...where].some(mayHoldPseudonym)) return undefined;
  return (post) => new PseudonymisedPost(post, pseudonyms, request);
}

/** Gathers the selected records into batches, and adds each batch to the states of a mapper's partial. */
export class RecordCounter {
  /** The fields that a user's own jobs have asked for. */
  readonly namesAsked = new Set<string>();
  private readonly lines: LineOutput;
  /** The jobs that read the current file, and that file's piece of the split. */
  private readers: readonly CountingJob[] = [];
  private piece = 0;
  private readonly memory = BatchMemory.take();
  /** One for each kind that was read. Only the current one holds records. */
  private readonly batches = new Map<RecordKind, Batch>();
  private batch: Batch | undefined;
  private readonly context: FieldContext & Origin & { asRead?: InputRecord };
  private readonly ofLines: WatchedOptions<ValidRequest>;
  private lineWriters: readonly AskedJob[] = [];

  static async create(
    { request, prepared, jobFolder, bytes }: Plan,
    partial: PartialWriter,
    pseudonyms?: Pseudonyms,
    isRepeat?: RepeatFilter,
    standIn?: StandIn,
  ): Promise<RecordCounter> {
    const jobs = selectJobs(request).map(({ job, kinds }, index) => {
      const tally = partial.tallies.byJob[index]!;
      return { job, kinds, state: standIn?.takes(job, tally) ? undefined : new State(job.answering.first, tally) };
    });
    const definitions = await loadDefinitions(request.ownJobs ?? [], jobFolder);
    const exported =
      request.export && request.output
        ? new ExportOutput(await loadExportFormat(request.export, request), partial.data)
        : undefined;
    const selector = new RecordSelector(
      request,
      {
        needsAuthors: jobs.some(({ job }) => job.needsAuthors),
        comparedPeriods: jobs.map(({ job }) => job.comparedPeriods).find(Boolean),
        mayCountRepeatsExactly: bytes <= MAX_EXACT_BYTES,
      },
      selectionByPseudonyms(request, pseudonyms),
    );
    return new RecordCounter(
      request,
      partial,
      selector,
      jobs,
      { ...prepared, ...definitions },
      pseudonyms,
      exported,
      isRepeat,
      standIn,
    );
  }

  private constructor(
    private readonly request: ValidRequest,
    private readonly partial: PartialWriter,
    private readonly selector: RecordSelector,
    private readonly jobs: readonly CountingJob[],
    prepared: FieldContext['prepared'],
    private readonly pseudonyms: Pseudonyms | undefined,
    private readonly exported: ExportOutput | undefined,
    private readonly isRepeat: RepeatFilter | undefined,
    private readonly standIn: StandIn | undefined,
  ) {
    this.ofLines = watchOptions(request);
    this.lines = new LineOutput(partial.data);
    const { warn, weigh } = this.selector;
    this.context = { prepared, input: '', warn, weigh, namesAsked: this.namesAsked, digestOf: pseudonyms?.digestOf };
  }

  /** The records that follow came by this input argument. */
  beginInput(input: string): void {
    this.context.input = input;
  }

  /** Makes ready for a file with records of this kind. Returns false if no job reads them. */
  beginFile(kind: RecordKind, piece: number): boolean {
    if (this.batches.get(kind) !== this.batch) this.countBatch();
    this.readers = this.jobs.filter(({ kinds }) => kinds.includes(kind));
    this.piece = piece;
    this.lineWriters = this.readers.map(({ job }) => job).filter(({ line }) => line && this.request.output);
    this.batch =
      this.batches.get(kind) ??
      new Batch(
        this.memory,
        this.readers.flatMap(({ job, state }) => (state ? fieldsOf(job.question) : this.standIn!.fields)),
        this.context,
      );
    this.batches.set(kind, this.batch);
    return this.readers.length > 0 || (kind === 'post' && this.exported !== undefined);
  }

  count(record: InputRecord): void {
    if (!this.selector.keeps(record, this.context, record.kind === 'post' && this.isRepeat?.(record, this.piece)))
      return;
    // Posts are selected by their real accounts. Whatever is written sees only pseudonyms.
    const shown =
      this.pseudonyms && record.kind === 'post' ? new PseudonymisedPost(record, this.pseudonyms, this.request) : record;
    const batch = this.batch!;
    if (this.pseudonyms) this.context.asRead = record;
    batch.add(shown);
    if (batch.isFull) this.countBatch();
    if (shown.kind !== 'post') return;
    this.exported?.add(shown, this.context, this.piece);
    if (this.writesLines) this.writeLines(shown);
  }

  get writesLines(): boolean {
    return this.lineWriters.length > 0;
  }

  private writeLines(post: Post): void {
    const group = this.request.languages ? post.language : ALL_LANGUAGES;
    for (const job of this.lineWriters) this.lines.add(job, group, this.piece, post, this.ofLines.options);
  }

  /** Nothing if something that was asked for needs the posts of the current file one at a time. */
  get plainParts(): number | undefined {
    const needsEachPost = this.pseudonyms || this.exported || this.isRepeat || !this.selector.takesPlainPosts;
    const parts = needsEachPost ? undefined : this.batch!.plainParts;
    if (parts === undefined || !this.writesLines) return parts;
    return this.request.keepOriginal ? undefined : parts | PARTS_OF_VIEW;
  }

  get plainLanguages(): readonly number[] | undefined {
    return this.selector.plainLanguages;
  }

  countPlain(posts: PlainPosts): void {
    this.selector.keepPlain(posts, this.context);
    this.batch!.addPlain(posts);
    if (this.batch!.isFull) this.countBatch();
    if (this.writesLines) for (let post = 0; post < posts.count; post++) this.writeLines(posts.view(post));
  }

  private countBatch(): void {
    if (!this.batch) return;
    for (const { state } of this.readers) state?.add(this.batch);
    this.standIn?.add(this.batch);
    this.batch.clear();
  }

  /** The options by which it selected and wrote the records that it was given. */
  optionsUsed(): string[] {
    const selecting = [...this.batches.keys()].flatMap((kind) => SELECTS_BY[kind] ?? []);
    const named = [...namedFields(this.request), ...this.namesAsked];
    const selectsByTime =
      (this.request.from || this.request.to) && (this.batches.has('post') || this.batches.has('article'));
    if (selectsByTime || named.includes('hour') || named.includes('weekday')) selecting.push('timezone');
    if (named.includes('word')) selecting.push('includeRetweets', 'stopWords');
    const writing = this.batches.has('post')
      ? ['pseudonymise', ...(this.exported ? ['export', 'keepFields'] : [])]
      : [];
    return [...selecting, ...writing, ...this.ofLines.used];
  }

  /** Writes out the tallies and the output lines if they have grown too large to hold. */
  async drain(): Promise<void> {
    await this.partial.spillIfFull();
    await this.lines.flushIfFull();
    await this.exported?.flushIfFull();
  }

  /** Writes out the last output lines, and says where all of them are. */
  async finish(): Promise<Pick<PartialReceipt, 'lines' | 'exported' | 'selection'>> {
    this.countBatch();
    this.memory.giveBack();
    await this.standIn?.finish(() => this.partial.spillIfFull());
    await this.lines.flush();
    await this.exported?.flush();
    const selection = this.selector.finish();
    const { data } = this.partial;
    const hashes = this.selector.hashes.bytes;
    if (hashes) {
      selection.hashes = [{ location: data.location, start: data.position, end: data.position + hashes.length }];
      await data.write(hashes);
    }
    return { lines: this.lines.runs, exported: this.exported?.blocks, selection };
  }
}
