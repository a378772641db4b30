import type { Context } from 'aws-lambda';
import { taskEvent } from '../../shared/batch/aws/events.ts';
import { recordingFailure } from '../../shared/batch/aws/failures.ts';
import { withFieldNames } from '../../shared/batch/aws/field-names.ts';
import type { Stage } from '../../shared/batch/layout.ts';
import { loadPlan } from '../../shared/batch/plan/store.ts';
import type { TaskRunner } from '../../shared/batch/types.ts';
import { handlerOf, logger } from './handler.ts';
import { lambdaHost } from './host.ts';

/** A handler for the children of a Distributed Map. Its reply is empty, as all children's replies share one limit. */
export function taskHandler(runnerFor: (stage: Stage, context: Context) => TaskRunner) {
  return handlerOf(taskEvent, async ({ work, stage, task, pass }, context) => {
    const host = lambdaHost(context);
    const fault = await recordingFailure(host.storage, work, stage, async () => {
      const plan = await loadPlan(host.storage, work);
      logger.appendKeys({ runId: plan.runId, stage, task: task.index });
      await runnerFor(stage, context)(host, plan, { ...task, pass });
    });
    if (fault) logger.error(withFieldNames(fault.message));
    else logger.info('done', { usage: host.usage?.() });
    return {};
  });
}
