import type { Batch } from '../engine/batch.ts';
import type { Field } from '../engine/field.ts';
import type { ReadingOptions } from '../formats/options.ts';
import type { RangeReport } from '../input/cutters/range.ts';
import type { InputSink, PinnedObject } from '../input/read.ts';
import type { AskedJob } from '../jobs/asked.ts';
import type { ValidRequest } from '../request.ts';
import type { ByteRange, Storage } from '../storage/storage.ts';
import type { Tally } from '../tally/tally.ts';
import type { TaskStage } from './layout.ts';

/** A whole object, or the lines of one that start in `[start, end)`. */
export interface Piece extends PinnedObject {
  range?: { format: string; start: number; end: number };
}

/** One mapper's work. The id is a hash of its pieces. */
export interface Split {
  id: string;
  pieces: Piece[];
  /** In a second round: a bit for each of its posts, set for those to leave out. The id is a hash of these too. */
  repeats?: ByteRange;
}

/** What a task used, for the cost estimate. */
export interface Usage {
  invocations: number;
  seconds: number;
  gigabyteSeconds: number;
  reads: number;
  writes: number;
}

export interface Plan {
  version: number;
  runId: string;
  startedMs: number;
  /** With absolute locations. */
  request: ValidRequest;
  /** The request as the results give it, where that must hide the accounts that it names. */
  shownRequest?: ValidRequest;
  /** What each job's `prepare` returned. */
  prepared: Record<string, unknown>;
  /** The URL of the folder that holds the code of the request's own jobs. Default: the one beside the handler. */
  jobFolder?: string;
  /** The options that each job looked at while the run was planned. */
  optionsUsed: Record<string, string[]>;
  /** The planner's `runtimeData`, which is in the name of `partials`. */
  runtime: string;
  /** Of the key for pseudonyms, which is itself never stored. */
  keyFingerprint?: string;
  work: string;
  /** Only in the plan of the second round, in which `--unique` leaves out the repeats that the first found. */
  firstRound?: Pick<Plan, 'work' | 'tasks'>;
  partials: string;
  files: number;
  /** As in the summary. */
  inputMark: string;
  /** Files that a job left out by their names. They are not in `files`. */
  skippedFiles: number;
  /** Files that no mapper could finish, left out under `skipUnreadable`. They are not in `files` either. */
  refusedFiles: string[];
  bytes: number;
  reusedBytes: number;
  splits: number;
  /** How many tasks each stage has to run. */
  tasks: Record<TaskStage, number>;
  /** How often the combiners run. Each pass but the first reads what the one before it wrote. */
  passes: number;
  /** Splits per merge task. */
  fanIn: number;
  warnings: string[];
  /** Sources that should have been read and could not be, such as a dead feed. */
  missingSources: string[];
  usage?: Usage;
}

/** A line of a stage's manifest. A map task's `start` and `end` find its split in the splits file. */
export interface Task {
  index: number;
  start?: number;
  end?: number;
  /** Of a combiner, from 0. */
  pass?: number;
  /** On AWS, a larger mapper takes it. */
  isHeavy?: true;
}

type ReadInto = (options: ReadingOptions, sink: InputSink) => Promise<RangeReport | undefined>;

/** Gives a piece's records to the sink, whether by `fromFile` or from what it kept of an earlier reading. */
export interface PieceReader {
  (piece: Piece, options: ReadingOptions, sink: InputSink, fromFile: ReadInto): ReturnType<ReadInto>;
  standIn?(plan: Plan): StandIn;
}

/** Counts some of a mapper's jobs in place of their states, from what it kept of earlier runs. */
export interface StandIn {
  /** Whether it will fill this job's tally. */
  takes(job: AskedJob, tally: Tally): boolean;
  /** What it needs in a batch, once it has taken a job. */
  readonly fields: readonly Field[];
  add(batch: Batch): void;
  /** The tallies may be written out at each pause. */
  finish(pause: () => Promise<void>): Promise<void>;
}

/** What a stage needs from the machine it runs on. */
export interface Host {
  storage: Storage;
  /** A task's tallies are written out, or its work halved, when they pass this. */
  tallyBudgetBytes: number;
  /** Set where tasks are handed the plan. Its request, which may name accounts, is then not stored. */
  handsOverPlan?: boolean;
  /** What the current task has used so far, where that is billed. */
  usage?(): Usage;
  /** Reports input bytes as a mapper reads them. */
  onProgress?(bytes: number): void;
  /** Called every so often during a task, on a thread that has other things to do. It may throw to end the task. */
  pause?(): Promise<void>;
  /** Default: every piece is read from its file. */
  readPiece?: PieceReader;
}

export type TaskRunner = (host: Host, plan: Plan, task: Task) => Promise<unknown>;
