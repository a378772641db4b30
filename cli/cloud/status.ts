import { DescribeMapRunCommand, type SFNClient } from '@aws-sdk/client-sfn';
import { latestMapRun } from '../../shared/batch/aws/endings.ts';
import type { Progress } from '../local/run.ts';

export async function progressOf(client: SFNClient, executionArn: string): Promise<Progress> {
  const mapRunArn = await latestMapRun(client, executionArn);
  if (!mapRunArn) return { stage: 'Planning', done: 0, total: 0, unit: 'tasks' };
  const { itemCounts } = await client.send(new DescribeMapRunCommand({ mapRunArn }));
  const stage = /\/(\w+):[^:]*$/.exec(mapRunArn)?.[1] ?? 'Running';
  return { stage, done: itemCounts?.succeeded ?? 0, total: itemCounts?.total ?? 0, unit: 'tasks' };
}
