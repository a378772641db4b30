// Runs the real planner, with the stack's settings, on a made-up listing: listing <objects> <bytes>.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { estimateRun } from '../../shared/batch/aws/estimate.ts';
import { planReply } from '../../shared/batch/aws/events.ts';
import { cloudPlanSettings } from '../../shared/batch/aws/sizing.ts';
import { draftPlan } from '../../shared/batch/plan/plan.ts';
import { savePlan } from '../../shared/batch/plan/store.ts';
import { parseRequest } from '../../shared/request.ts';
import { folderStorage } from '../../shared/storage/folder.ts';
import type { Storage } from '../../shared/storage/storage.ts';
import { Random } from '../data/random.ts';

const CONCURRENCY = 1000;
const INPUT = 's3://news-archive/v2/gkg/';
const [objects = 0, bytes = 0] = process.argv.slice(2).map(Number);
const scratch = mkdtempSync(join(tmpdir(), 'tallybird-'));
const random = new Random(1);

const storage: Storage = {
  ...folderStorage,
  create: (location) => folderStorage.create(join(scratch, location)),
  async *list(folder) {
    for (let index = 0; folder === INPUT && index < objects; index++) {
      const stamp = new Date(Date.UTC(2015, 1, 19) + index * 900_000).toISOString().replace(/\D/g, '').slice(0, 14);
      const etag = Array.from({ length: 4 }, () => random.below(2 ** 32).toString(16)).join('');
      yield {
        location: `${INPUT}${stamp}.gkg.csv`,
        size: Math.ceil((bytes / objects) * (0.5 + random.next())),
        etag,
        modifiedMs: 0,
      };
    }
  },
};

const request = parseRequest({ input: [INPUT], jobs: ['topics'] });
const draft = await draftPlan(storage, request, cloudPlanSettings('bucket', 'run', CONCURRENCY));
await savePlan({ storage, tallyBudgetBytes: 0 }, draft);
rmSync(scratch, { recursive: true });
const stateBytes = JSON.stringify(planReply(draft.plan)).length;
console.log(JSON.stringify({ tasks: draft.plan.tasks, stateBytes, estimate: estimateRun(draft, CONCURRENCY) }));
