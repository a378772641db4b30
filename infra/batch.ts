import { Stack } from 'aws-cdk-lib';
import { Effect, PolicyStatement } from 'aws-cdk-lib/aws-iam';
import type { StateMachine } from 'aws-cdk-lib/aws-stepfunctions';
import { Construct } from 'constructs';
import { LAMBDA_TIMEOUT_SECONDS } from '../shared/batch/aws/model.ts';
import { MEMORY_MB } from '../shared/batch/aws/sizing.ts';
import { workLayout } from '../shared/batch/layout.ts';
import { grantsOf } from '../shared/deployment/grants.ts';
import { METRICS, PREFIXES, VARIABLES } from '../shared/deployment/names.ts';
import { ACTIONS, grantFolders } from './access.ts';
import type { Foundation, Watch } from './foundation.ts';
import { handlerFunction } from './function.ts';
import { compactedFolders } from './locations.ts';
import { handlerMetric } from './metric.ts';
import { type BatchFunctions, createWorkflow } from './workflow.ts';

/** The state machine and its functions. */
export class Batch extends Construct {
  readonly stateMachine: StateMachine;
  readonly watch: Watch;

  constructor(scope: Construct, id: string, foundation: Foundation) {
    super(scope, id);
    const functions = this.createFunctions(foundation);
    this.stateMachine = createWorkflow(this, foundation, functions);
    this.watch = { functions: Object.values(functions), graphs: this.graphs(), alarms: this.alarms(foundation) };
  }

  private createFunctions(foundation: Foundation): BatchFunctions {
    const { bucket, settings } = foundation;
    const grants = { ...grantsOf(settings), reserved: compactedFolders(settings) };
    const { work, partials } = PREFIXES;
    const create = (id: string, name: keyof BatchFunctions, read: string[], write: string[], environment = {}) => {
      const props = {
        name: name === 'heavyMapper' ? 'mapper' : name,
        memoryMb: MEMORY_MB[name],
        timeoutSeconds: LAMBDA_TIMEOUT_SECONDS,
        environment,
      };
      const created = handlerFunction(this, id, foundation, props);
      grantFolders(created, foundation, 'read', [work, partials, ...read]);
      grantFolders(created, foundation, 'write', write);
      return created;
    };
    const planner = create('Planner', 'planner', [...grants.read, ...grants.write], [work, partials], {
      [VARIABLES.grants]: Stack.of(this).toJsonString(grants),
      [VARIABLES.concurrency]: String(settings.concurrency),
      [VARIABLES.maxDollars]: JSON.stringify(settings.maxDollars ?? null),
    });
    const publisher = create('Publisher', 'publisher', grants.write, [work, ...grants.write]);
    grantFolders(publisher, foundation, 'listParts', grants.write);
    grantFolders(publisher, foundation, 'remove', grants.write);
    const writer = create('Writer', 'writer', [], [work, ...grants.write]);
    const covered = grants.reserved.filter((own) => grants.write.some((folder) => own.startsWith(folder)));
    for (const handler of covered.length > 0 ? [publisher, writer] : []) {
      const resources = covered.map((folder) => bucket.arnForObjects(`${settings.prefix}${folder}*`));
      const actions = [...ACTIONS.write, ...ACTIONS.remove];
      handler.addToRolePolicy(new PolicyStatement({ effect: Effect.DENY, actions, resources }));
    }
    const anyRun = workLayout(`${work}*`);
    const mapperWrites = [partials, anyRun.failure('map'), anyRun.faulted];
    return {
      planner,
      mapper: create('Mapper', 'mapper', grants.read, mapperWrites),
      heavyMapper: create('HeavyMapper', 'heavyMapper', grants.read, mapperWrites),
      combiner: create('Combiner', 'combiner', [], [work]),
      publisher,
      writer,
    };
  }

  private graphs(): Watch['graphs'] {
    const { stateMachine } = this;
    const sums = (...names: string[]) => names.map((name) => handlerMetric(this, name));
    return [
      {
        title: 'Runs',
        metrics: [stateMachine.metricSucceeded(), stateMachine.metricFailed(), stateMachine.metricTimedOut()],
      },
      {
        title: 'Records and skips',
        metrics: sums(METRICS.records, METRICS.notice, METRICS.incomplete, METRICS.malformed, METRICS.unreadableFiles),
      },
      { title: 'Bytes read', metrics: sums(METRICS.bytes) },
      { title: 'Bytes a second', metrics: [handlerMetric(this, METRICS.throughput, { statistic: 'Average' })] },
      { title: 'Estimated dollars', metrics: sums(METRICS.cost) },
    ];
  }

  private alarms({ settings }: Foundation): Watch['alarms'] {
    return [
      {
        title: 'Run failed',
        meaning: 'A run ended without results.',
        metric: this.stateMachine.metricFailed(),
        threshold: 1,
      },
      {
        title: 'Run timed out',
        meaning: 'A run was stopped after a day.',
        metric: this.stateMachine.metricTimedOut(),
        threshold: 1,
      },
      {
        title: 'Files unreadable',
        meaning: 'A run skipped files that it could not read, so its results are incomplete.',
        metric: handlerMetric(this, METRICS.unreadableFiles),
        threshold: 1,
      },
      {
        title: 'Many malformed lines',
        meaning: `At least ${settings.malformedAlarmPercent}% of a run's lines did not parse.`,
        metric: handlerMetric(this, METRICS.malformedPercent, { statistic: 'Maximum' }),
        threshold: settings.malformedAlarmPercent,
      },
    ];
  }
}
