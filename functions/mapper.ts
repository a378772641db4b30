import { withDeadline } from '../shared/batch/aws/deadline.ts';
import { MAPPER_RESERVE_SECONDS } from '../shared/batch/aws/model.ts';
import { map } from '../shared/batch/stages/map.ts';
import { taskHandler } from './support/task-handler.ts';

export const handler = taskHandler((_stage, context) => (host, plan, task) => {
  const untilMs = Date.now() + context.getRemainingTimeInMillis() - MAPPER_RESERVE_SECONDS * 1000;
  return map({ ...host, storage: withDeadline(host.storage, untilMs, plan.work) }, plan, task);
});
