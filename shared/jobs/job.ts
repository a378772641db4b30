import type { InputRecord, RecordKind } from '../records.ts';
import type { SelectionStats } from '../selection/stats.ts';
import type { Entry } from '../tally/entry.ts';
import type { Tally } from '../tally/tally.ts';
import type { JobOptions } from './options.ts';
import type { PostBytes } from './post-bytes.ts';
import type { Shown } from './shown.ts';

export type Row = Record<string, string | number | string[]>;

/** The group of every post when no language was asked for. */
export const ALL_LANGUAGES = 'all';

/** Adds one record to a tally. `group` is a post's language, or `all`. */
export type Counter<R> = (tally: Tally, record: R, group: string) => void;

/** Says something about the record that is being counted. The summary gives it once, with the number of records. */
export type Warn = (message: string) => void;

/** What a fold knows of the whole run. It may note in `selection` what it has decided. */
export interface FoldContext {
  options: JobOptions;
  selection: SelectionStats;
}

/** The `readsByDefault` of a job that is not among the default ones. */
export const ONLY_WHEN_ASKED = () => [];

/** Turns a ranking's rows, in order, into the text of one more result file. */
export interface RowFile<R> {
  name: string;
  start(): { add(row: R): string; end(): string };
}

/**
 * A mergeable aggregate. Its empty value, merge and ranking are those of `Tally`; a job says which
 * keys a record adds and what row an entry becomes. A key's first part is the group it is ranked in.
 */
export interface Job<
  In extends InputRecord = InputRecord,
  Out extends Row = Row,
  Prepared = unknown,
  Context = Prepared,
> {
  readonly name: string;
  readonly title: string;
  /** What it ranks, in one line for a list of jobs. */
  readonly description: string;
  readonly shown?: Shown;
  readonly columns: readonly string[];
  /** The column that holds the group, where there is a ranking for each. */
  readonly groupColumn?: string;
  readonly reads: readonly In['kind'][];
  /** The kinds that it reads when the request names no jobs. Default: all of `reads`. */
  readsByDefault?(options: JobOptions): readonly RecordKind[];
  /** A second ranking of another job: it runs whenever that one does, starts after it, and cannot be named. */
  readonly companionOf?: string;

  /** `--by` leaves its keys alone: it has no periods, or tells them itself. */
  readonly hasOwnPeriods?: boolean;
  /** `--count accounts` applies to it. */
  readonly canCountAccounts?: boolean;
  /** Each key ends in an account. The engine takes that part off, and counts the different accounts of what is left. */
  readonly countsAccounts?: boolean;
  /** Posts without an author distort it, so the summary warns of them. */
  readonly needsAuthors?: boolean;
  /** Its rows are edges from `source` to `target`, and all of them are also written as a graph. */
  readonly network?: 'directed' | 'undirected';

  /** Runs once, while planning, for options that name a file. The result is stored as JSON. */
  prepare?(options: JobOptions, loadText: (location: string) => Promise<string>): Promise<Prepared>;
  /** Whether a file's name alone shows that the options leave out all of it. */
  skipsFile?(name: string, options: JobOptions): boolean;
  /** What the names of all of the input's files, taken together, give reason to warn of. */
  fileWarnings?(names: readonly string[], options: JobOptions): string[];

  /** Runs once in each mapper, to make what this job's counter shares with those of its companions. */
  start?(options: JobOptions, prepared: Prepared): Context | Promise<Context>;
  /** `context` is the result of `start`, or of `prepare` where there is no `start`. */
  counter(options: JobOptions, context: Context, warn: Warn): Counter<In> | Promise<Counter<In>>;
  /** Keys that get a row even if nothing counts them. */
  zeroKeys?(options: JobOptions): string[][];
  /** Writes a line, without its end, for every record. Each group's lines become a file, in input order. */
  line?(out: PostBytes, record: In, options: JobOptions): void;

  /** Folds fully merged entries into the ones to rank. Keys that share `keyParts` parts arrive together. */
  readonly reduce?: { keyParts: number; fold(tally: Tally, context: FoldContext): Tally };
  row(entry: Entry): Out;
  /** Why there are no rows, when the job did have records to read. */
  whyEmpty?(options: JobOptions): string;
  /** Written beside the CSV. */
  readonly extraFile?: RowFile<Out>;
}
