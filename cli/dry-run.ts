import { costParts, dollarRange, estimateAndWarn, rangeText, refuseOverBudget } from '../shared/batch/aws/budget.ts';
import { cloudPlanSettings } from '../shared/batch/aws/sizing.ts';
import { draftPlan } from '../shared/batch/plan/plan.ts';
import type { ValidRequest } from '../shared/request.ts';
import { anyStorage } from '../shared/storage/any.ts';
import { formatBytes, formatCount, plural } from '../shared/text/quantities.ts';
import { safeJson } from '../shared/text/safe-json.ts';
import { print, warn } from './terminal/text.ts';

/** Prints how the stack would divide a request, and a model of its time and cost, reusing nothing. */
export async function printDryRun(
  request: ValidRequest,
  scratch: string,
  concurrency: number,
  asJson: boolean,
): Promise<void> {
  const draft = await draftPlan(anyStorage, request, {
    ...cloudPlanSettings('', 'dry-run', concurrency),
    cache: scratch,
  });
  const { files, bytes, tasks, warnings } = draft.plan;
  const estimate = await estimateAndWarn(anyStorage, draft, concurrency);
  for (const warning of warnings) warn(warning);
  refuseOverBudget([estimate], request.maxDollars);
  if (asJson) return print(`${safeJson({ version: 1, plan: { files, bytes, tasks }, estimate, warnings })}\n`);
  const stages = [
    plural(tasks.map, 'mapper'),
    ...(tasks.merge ? [plural(tasks.merge, 'merger')] : []),
    plural(tasks.combine, 'combiner'),
  ];
  const range = (figure: (end: typeof estimate.slow) => number) =>
    rangeText(formatCount(figure(estimate)), formatCount(figure(estimate.slow)));
  const lines = [
    `Input     ${plural(files, 'file')}, ${formatBytes(bytes)}`,
    `Plan      ${stages.join(', ')}`,
    `Time      about ${range(({ estimatedSeconds }) => estimatedSeconds)} s on AWS, ${formatCount(concurrency)} Lambdas at once`,
    `Cost      about ${dollarRange([estimate]).text}: at most ${costParts(estimate.slow)}`,
    `Usage     ${range(({ lambdaSeconds }) => Math.round(lambdaSeconds))} Lambda seconds, ${plural(estimate.s3Reads + estimate.s3Writes, 'S3 request')}`,
    'Time and cost are a model for fast and for slow cores, not a measurement, and suppose that every post is selected. Nothing was run.',
  ];
  return print(`${lines.join('\n')}\n`);
}
