import { join } from '../shared/batch/aws/join.ts';
import { render } from '../shared/batch/aws/render.ts';
import { taskHandler } from './support/task-handler.ts';

export const handler = taskHandler((stage) => (stage === 'render' ? render : join));
