import * as v from 'valibot';
import type { SummaryHead } from '../../results/summary.ts';
import { parseS3 } from '../../storage/location.ts';
import { PUBLISHING_STAGES, type PublishingStage, STAGES, type TaskStage, workLayout } from '../layout.ts';
import type { Plan, Usage } from '../types.ts';
import { findsRepeats } from '../unique/places.ts';

// What passes between the states. It is a few locations, whatever the size of the run.

/** A run to plan, or the work folder of a round that has looked for repeats. */
export const planEvent = v.union([
  v.object({ runId: v.string(), request: v.unknown() }),
  v.object({ work: v.string() }),
]);

export interface PlanReply {
  work: string;
  /** The key of each stage's manifest in the stack's bucket. */
  manifests: Record<TaskStage, string>;
  tasks: Record<TaskStage, number>;
  /** The combiners run for each pass from `number` to `last`. */
  pass: { number: number; last: number };
  /** After this round, the planner is to be asked for a second. */
  findsRepeats: boolean;
  warnings: string[];
}

export function planReply(plan: Plan): PlanReply {
  const { work, tasks, warnings } = plan;
  const key = (stage: TaskStage) => parseS3(workLayout(work).manifest(stage)).key;
  return {
    work,
    tasks,
    pass: { number: 0, last: plan.passes - 1 },
    findsRepeats: findsRepeats(plan),
    warnings,
    manifests: { map: key('map'), merge: key('merge'), combine: key('combine') },
  };
}

export const taskEvent = v.object({
  work: v.string(),
  stage: v.picklist(STAGES),
  pass: v.optional(v.number()),
  task: v.object({ index: v.number(), start: v.optional(v.number()), end: v.optional(v.number()) }),
});

/** The planner's reply or, after a stage that the publisher asked for, its own. */
export const publishEvent = v.object({
  work: v.string(),
  finished: v.optional(v.array(v.picklist(PUBLISHING_STAGES)), []),
  usage: v.optional(v.custom<Usage>((usage) => typeof usage === 'object')),
});

/** Asks the state machine to run the tasks of `next`, and then to call the publisher with this. */
export interface PublishReply extends v.InferOutput<typeof publishEvent> {
  next: PublishingStage;
  manifests: Partial<Record<PublishingStage, string>>;
}

export function publishReply(
  { work, finished }: v.InferOutput<typeof publishEvent>,
  next: PublishingStage,
  usage: Usage | undefined,
): PublishReply {
  const manifests = { [next]: parseS3(workLayout(work).manifest(next)).key };
  return { work, finished: [...finished, next], usage, next, manifests };
}

/** An execution's output. */
export interface RunOutput extends Pick<SummaryHead, 'complete' | 'stats' | 'cloud'> {
  results: string;
  summary: string;
  report: string;
  /** The run wrote nothing: these are the results of an earlier scheduled run over the same input. */
  unchanged?: true;
}

/** S3's "Object Created", as EventBridge delivers it. */
export const uploadEvent = v.object({
  detail: v.object({
    bucket: v.object({ name: v.string() }),
    object: v.object({
      key: v.string(),
      etag: v.optional(v.string()),
      'version-id': v.nullish(v.string()),
      sequencer: v.optional(v.string()),
    }),
  }),
});

export type Upload = v.InferOutput<typeof uploadEvent>['detail'];

/** Upload events, as their queue delivers them. */
export const queuedUploadsEvent = v.object({
  Records: v.array(v.object({ body: v.pipe(v.string(), v.parseJson(), uploadEvent) })),
});

export const scheduleEvent = v.object({ time: v.pipe(v.string(), v.isoTimestamp()) });

/** What Step Functions says of an execution that has ended. It leaves out an input or an output that is too large. */
export const endedEvent = v.object({
  detail: v.object({
    executionArn: v.string(),
    name: v.string(),
    status: v.string(),
    input: v.nullish(v.string()),
    output: v.nullish(v.string()),
    error: v.nullish(v.string()),
    cause: v.nullish(v.string()),
  }),
});

/** The detail of the event "Run Finished". What does not apply is null, so that a rule can match on that. */
export interface RunFinished {
  version: 1;
  stack: string;
  run: string;
  question: string | null;
  status: 'succeeded' | 'failed' | 'timed_out' | 'aborted';
  complete: boolean;
  unchanged: boolean;
  results: string | null;
  error: string | null;
}
