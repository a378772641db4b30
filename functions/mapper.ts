import { map } from '../shared/batch/stages/map.ts';
import { taskHandler } from './support/task-handler.ts';

export const handler = taskHandler(() => map);
