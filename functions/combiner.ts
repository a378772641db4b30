import { combine } from '../shared/batch/stages/combine.ts';
import { merge } from '../shared/batch/stages/merge.ts';
import { taskHandler } from './support/task-handler.ts';

export const handler = taskHandler((stage) => (stage === 'merge' ? merge : combine));
