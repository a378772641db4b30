import type { Columns, Question, Row } from '../engine/question.ts';
import type { InputRecord, RecordKind } from '../records.ts';
import type { Periods } from '../selection/periods.ts';
import type { SelectionStats } from '../selection/stats.ts';
import type { LineBytes } from './line-bytes.ts';
import type { JobOptions } from './options.ts';
import type { Shown } from './shown.ts';

export type { Row };

export type ColumnType = 'text' | 'integer' | 'real' | 'instant' | 'texts';

/** The `readsByDefault` of a job that is not among the default ones. */
export const ONLY_WHEN_ASKED = () => [];

export type Need = 'time' | 'author' | 'language' | 'retweets';

/** Turns a ranking's rows, in order, into the text of one more result file. */
export interface RowFile {
  name: string;
  text(row: Row, previous: Row | undefined): string;
  /** What follows the last row, if there is one. */
  end: string;
}

/** A job's question, before the request's own options, such as `--by`, are added to it. Its step may note a decision. */
export interface JobQuestion extends Omit<Question<SelectionStats>, 'group'> {
  /** Default: each language of `--lang`, or all posts together. */
  readonly group?: Columns;
  /** `--by` leaves it alone: it has no periods, or tells them itself. */
  readonly hasOwnPeriods?: boolean;
  /** Its rows are not ranked by how often something occurs, so `--count` and `--compare` leave it alone. */
  readonly hasOwnCount?: boolean;
  /** `--count accounts` leaves it alone. */
  readonly hasNoAccounts?: boolean;
  /** Its step only adds counts up, so `--count` may change what a record adds. */
  readonly takesWeights?: boolean;
  /** What `--count FIELD` changes, where a record without that number is not simply to be left out. */
  weighedBy?(field: string): Pick<Question, 'key' | 'sum'>;
  /** In place of the job's, where they depend on the options. */
  readonly columns?: readonly string[];
  /** Its step needs to know which of these periods hold a post. */
  readonly comparedPeriods?: Periods;
  /** Groups that get a row even if nothing is in them. Only for a question without a key. */
  readonly alwaysGroups?: readonly string[];
}

/** A question with a name, and how its rows are shown. */
export interface Job {
  readonly name: string;
  readonly title: string;
  /** What it ranks, in one line for a list of jobs. */
  readonly description: string;
  readonly shown?: Shown;
  readonly reads: readonly RecordKind[];
  /** The options that this looks at are those that the job takes. Any other is reported to have had no effect. */
  ask(options: JobOptions): JobQuestion;
  /** Of its rows, in order. Default: those of its group and key, and `count`. */
  readonly columns?: readonly string[];
  /** Of the columns that hold no text, other than `count`. In a typed table, an empty string is then a null. */
  readonly types?: Readonly<Record<string, ColumnType>>;
  /** Further values of its rows. The summary has them, but no table does. */
  readonly details?: readonly string[];
  /** What the posts must have for its rows to mean anything. `inspect` says which jobs a file rules out. */
  readonly needs?: readonly Need[];
  /** Why there are no rows, when the job did have records to read. */
  whyEmpty?(options: JobOptions, selection: SelectionStats): string;

  /** The kinds that it reads when the request names no jobs. Default: all of `reads`. */
  readsByDefault?(options: JobOptions): readonly RecordKind[];
  /** The option that it cannot do without. It runs whenever that is given. */
  readonly broughtBy?: keyof JobOptions;
  /** The jobs that cannot run beside it. It is therefore not among `all`. */
  readonly excludes?: readonly string[];
  /** A second ranking of another job: it runs whenever that one does, and cannot be named. */
  readonly companionOf?: string;

  /** Runs once, while planning, for options that name a file. The result is stored as JSON, and given to fields. */
  prepare?(options: JobOptions, loadText: (location: string) => Promise<string>): Promise<unknown>;
  /** Whether a file's name alone shows that the options leave out all of it. */
  skipsFile?(name: string, options: JobOptions): boolean;
  /** What the names of all of the input's files, taken together, give reason to warn of. */
  fileWarnings?(names: readonly string[], options: JobOptions): string[];

  /** Its rows are edges from `source` to `target`, and all of them are also written as a graph. */
  readonly network?: 'directed' | 'undirected';
  /** Written beside the CSV. */
  readonly extraFile?: RowFile;
  /** Writes a line, without its end, for every record. Each language's lines become a file, in input order. */
  line?(out: LineBytes, record: InputRecord, options: JobOptions): void;
}
