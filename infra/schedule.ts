import { Stack } from 'aws-cdk-lib';
import { Rule, type Schedule } from 'aws-cdk-lib/aws-events';
import { LambdaFunction, type LambdaFunctionProps } from 'aws-cdk-lib/aws-events-targets';
import { CfnPermission, type IFunction } from 'aws-cdk-lib/aws-lambda';
import type { Construct } from 'constructs';
import * as v from 'valibot';

/** A rate schedule fires as it is created, before the permission that names it can exist. So a wider one comes first. */
export function invokeOn(
  scope: Construct,
  id: string,
  schedule: Schedule,
  handler: IFunction,
  { permissionId = `${id}FirstFiring`, ...props }: LambdaFunctionProps & { permissionId?: string },
): Rule {
  const permission = new CfnPermission(scope, permissionId, {
    action: 'lambda:InvokeFunction',
    functionName: handler.functionArn,
    principal: 'events.amazonaws.com',
    sourceArn: Stack.of(scope).formatArn({ service: 'events', resource: 'rule', resourceName: '*' }),
  });
  const rule = new Rule(scope, id, { schedule, targets: [new LambdaFunction(handler, props)] });
  rule.node.addDependency(permission);
  return rule;
}

const SCHEDULE = 'must be rate(6 hours), cron(0 3 * * ? *) or the like, or false';
const HOURS_PER_UNIT: Record<string, number> = { minute: 1 / 60, hour: 1, day: 24 };

export const scheduleSetting = v.optional(
  v.union(
    [
      v.literal(false),
      v.pipe(
        v.string(),
        v.regex(
          /^(?:rate\((?:1 (?:minute|hour|day)|(?:[2-9]|[1-9]\d+) (?:minute|hour|day)s)\)|cron\(\S+(?: \S+){5}\))$/,
          SCHEDULE,
        ),
      ),
    ],
    SCHEDULE,
  ),
  'rate(1 day)',
);

/** The longest gap between two firings, or nothing where the expression does not make that plain. */
export function longestGapHours(expression: string): number | undefined {
  const [, count, unit = ''] = /^rate\((\d+) (minute|hour|day)/.exec(expression) ?? [];
  if (count) return Number(count) * (HOURS_PER_UNIT[unit] ?? 0);
  const [, hours, ...dates] = expression.slice('cron('.length, -1).split(' ');
  if (!dates.every((part) => part === '*' || part === '?')) return undefined;
  return hours === '*' ? 1 : 24;
}
