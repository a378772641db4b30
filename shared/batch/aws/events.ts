import * as v from 'valibot';
import type { SummaryHead } from '../../results/summary.ts';
import { parseS3 } from '../../storage/location.ts';
import { TASK_STAGES, type TaskStage, workLayout } from '../layout.ts';
import type { Plan } from '../types.ts';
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
    findsRepeats: findsRepeats(plan),
    warnings,
    manifests: { map: key('map'), merge: key('merge'), combine: key('combine') },
  };
}

export const taskEvent = v.object({
  work: v.string(),
  stage: v.picklist(TASK_STAGES),
  task: v.object({ index: v.number(), start: v.optional(v.number()), end: v.optional(v.number()) }),
});

export const publishEvent = v.object({ work: v.string() });

/** An execution's output. */
export interface RunOutput extends Pick<SummaryHead, 'complete' | 'stats' | 'cloud'> {
  results: string;
  summary: string;
  report: string;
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
