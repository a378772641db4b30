import type { TaskStage } from '../layout.ts';
import type { TaskRunner } from '../types.ts';
import { combine } from './combine.ts';
import { map } from './map.ts';
import { merge } from './merge.ts';

/** What runs one task of each stage, on a worker thread or in a Lambda. */
export const TASK_RUNNERS: Record<TaskStage, TaskRunner> = {
  map,
  merge,
  combine,
};
