import { withDeadline } from '../shared/batch/aws/deadline.ts';
import { map } from '../shared/batch/stages/map.ts';
import { taskHandler } from './support/task-handler.ts';

export const handler = taskHandler((_stage, context) => (host, plan, task) => {
  const storage = withDeadline(host.storage, 'mapper', context.getRemainingTimeInMillis(), plan.work);
  return map({ ...host, storage }, plan, task);
});
