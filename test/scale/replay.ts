// A whole run on the model bucket. The planner, mergers, combiners, publisher and join tasks are the real ones.
// What mappers, combiners and render tasks would write is multiplied from the sample.
import { estimateRun, longestTaskSeconds } from '../../shared/batch/aws/estimate.ts';
import { planReply, publishReply } from '../../shared/batch/aws/events.ts';
import { join } from '../../shared/batch/aws/join.ts';
import { MODEL } from '../../shared/batch/aws/model.ts';
import { StageOrders } from '../../shared/batch/aws/orders.ts';
import { continuePublishing } from '../../shared/batch/aws/publishing.ts';
import { cloudPlanSettings, MEMORY_MB } from '../../shared/batch/aws/sizing.ts';
import { newDataLocation, partialsLayout, receiptLocation, workLayout } from '../../shared/batch/layout.ts';
import { draftPlan } from '../../shared/batch/plan/plan.ts';
import { savePlan } from '../../shared/batch/plan/store.ts';
import { combine } from '../../shared/batch/stages/combine.ts';
import { merge } from '../../shared/batch/stages/merge.ts';
import { bytesIn } from '../../shared/storage/multipart.ts';
import { archiveOf, OUTPUT } from './archive.ts';
import { multipliedMapping, multipliedRanking } from './sample.ts';

const CONCURRENCY = 1000;

export class Replay {
  /** The modelled seconds of each stage's longest task. */
  longest = {};
  largestStateBytes = 0;
  publishing = { invocations: 0, gigabyteSeconds: 0, reads: 0, writes: 0 };

  constructor(sample, bytes, fileBytes, fields) {
    Object.assign(this, { sample }, archiveOf(bytes, fileBytes, fields));
    this.host = { storage: this.bucket, tallyBudgetBytes: 2 ** 30 };
  }

  async run() {
    await this.planAndMap();
    await this.runStage('merge', merge);
    for (let pass = 0; pass < this.plan.passes; pass++)
      await this.runStage('combine', (host, plan, task) => combine(host, plan, { ...task, pass }));
    this.fillRankings();
    const before = { ...this.bucket.requests };
    const head = await this.publish();
    for (const kind of ['reads', 'writes']) this.publishing[kind] = this.bucket.requests[kind] - before[kind];
    return head;
  }

  json = (location) => JSON.parse(this.bucket.objects.get(location).bytes);
  putJson = (location, value) => this.bucket.put(location, Buffer.from(JSON.stringify(value)));

  passOn(state) {
    this.largestStateBytes = Math.max(this.largestStateBytes, Buffer.byteLength(JSON.stringify(state)));
    return state;
  }

  async timed(stage, task) {
    const { result, seconds } = await this.bucket.clock.time(task);
    // The model says how long the counts take, which the replay leaves out.
    this.longest[stage] = Math.max(this.longest[stage] ?? 0, Math.ceil(seconds + (this.modelled?.[stage] ?? 0)));
    if (['publish', 'render', 'join'].includes(stage)) {
      this.publishing.invocations++;
      this.publishing.gigabyteSeconds += (seconds * MEMORY_MB.writer) / 1024;
    }
    return result;
  }

  async runStage(stage, runner) {
    const { work } = this.plan;
    for (const task of this.json(workLayout(work).manifest(stage)))
      await this.timed(stage, () => runner(this.host, this.plan, this.passOn({ work, stage, task }).task));
  }

  async planAndMap() {
    const draft = await this.timed('plan', async () => {
      const draft = await draftPlan(this.bucket, this.request, cloudPlanSettings('bucket', 'run', CONCURRENCY));
      await savePlan(this.host, draft);
      return draft;
    });
    this.plan = draft.plan;
    this.passOn(planReply(this.plan));
    this.estimate = estimateRun(draft, CONCURRENCY);
    this.modelled = longestTaskSeconds(draft);
    this.longest.map = Math.ceil(this.modelled.map);
    const placeOf = ({ pieces: [{ location, range }] }) => location + String(range?.start ?? 0).padStart(16, '0');
    this.receiptsInInputOrder = draft.splits
      .toSorted((a, b) => (placeOf(a) < placeOf(b) ? -1 : 1))
      .map((split) => {
        const output = partialsLayout(this.plan.partials).split(split.id);
        const { receipt, dataBytes } = multipliedMapping(this.sample, split);
        const data = newDataLocation(output);
        this.bucket.putHollow(data, dataBytes);
        this.putJson(receiptLocation(output), { ...receipt, data });
        return receiptLocation(output);
      });
  }

  fillRankings() {
    const { sample, plan, bucket } = this;
    for (let partition = 0; partition < plan.tasks.combine; partition++) {
      const location = receiptLocation(workLayout(plan.work).ranked(partition));
      const receipt = this.json(location);
      const whole = plan.request.top === 'all' && multipliedRanking(sample, plan, partition);
      if (whole) bucket.putHollow(receipt.data, whole.dataBytes);
      else bucket.put(receipt.data, sample.rankedData);
      const runs = (whole || sample.ranked).runs.map((run) => ({ ...run, location: receipt.data }));
      this.putJson(location, { ...receipt, runs });
    }
  }

  /** Takes as long as the model says for all that it reads, and writes the sample's share of text for it. */
  render = (host, plan, task) =>
    new StageOrders('render').carryOut(host, plan, task, async ({ job, kind, slice }, output) => {
      const { growth, leading } = this.sample.sections.find((section) => section.job === job && section.kind === kind);
      const bytes = bytesIn(slice.ranges);
      await this.bucket.clock.sleep(bytes / MODEL.renderedBytesPerSecond);
      const texts = Object.entries(growth).map(([file, share]) => [
        file,
        { location: newDataLocation(output), start: 0, end: Math.ceil(bytes * share) },
      ]);
      for (const [, { location, end }] of texts) this.bucket.putHollow(location, end);
      return { job, leading, texts };
    });

  async publish() {
    for (let state = { work: this.plan.work, finished: [] }; ; ) {
      const next = await this.timed('publish', () => continuePublishing(this.host, this.plan, OUTPUT, state));
      if (typeof next !== 'string') {
        this.passOn({ results: OUTPUT, stats: next.stats, cloud: next.cloud });
        return next;
      }
      state = this.passOn(publishReply(state, next));
      await this.runStage(next, next === 'render' ? this.render : join);
    }
  }

  /** What the mappers wrote, in input order. A range's group is its language. */
  *lines() {
    for (const location of this.receiptsInInputOrder) {
      const { data, lines } = this.json(location);
      for (const { group, start, end } of lines) yield { group, location: data, start, end };
    }
  }
}
