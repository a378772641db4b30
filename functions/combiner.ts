import { combine } from '../shared/batch/combine.ts';
import { merge } from '../shared/batch/merge.ts';
import { taskHandler } from './support/task-handler.ts';

export const handler = taskHandler((stage) => (stage === 'merge' ? merge : combine));
