import { readdirSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { localHost } from '../../../cli/local/host.ts';
import { Pool } from '../../../cli/local/pool.ts';
import { draftPlan } from '../../../shared/batch/plan/plan.ts';
import { savePlan } from '../../../shared/batch/plan/store.ts';
import { InputError } from '../../../shared/errors.ts';
import { parseRequest } from '../../../shared/request.ts';
import { folderStorage } from '../../../shared/storage/folder.ts';
import { planSettings } from '../../support/engine.ts';
import { jsonLines, tempFolder } from '../../support/files.ts';
import { tweet } from '../../support/tweets.ts';

const content = jsonLines([tweet({ text: 'word '.repeat(2000) })]).repeat(1000);

test.each([false, true])(
  'a stop reaches a long task on this thread, which leaves no partial (skipUnreadable: %s)',
  async (skipUnreadable) => {
    const folder = tempFolder({ 'a.jsonl': content });
    const request = parseRequest({ input: [`${folder}/a.jsonl`], jobs: ['languages'], skipUnreadable });
    const draft = await draftPlan(folderStorage, request, planSettings(folder));
    const tasks = await savePlan(localHost(), draft);
    expect(tasks.map).toHaveLength(1);
    const stored = () => readdirSync(folder, { recursive: true, withFileTypes: true }).filter((each) => each.isFile());
    const storedBefore = stored().length;

    // Each block seems to take a second.
    let nowMs = 0;
    const clock = vi.spyOn(Date, 'now').mockImplementation(() => nowMs);
    onTestFinished(() => clock.mockRestore());
    const stopper = new AbortController();
    let readBytes = 0;
    const pool = new Pool({ threads: 0, isJoined: true }, (bytes) => {
      readBytes += bytes;
      nowMs += 1000;
      // Like a signal or another thread's failure, this comes only when the event loop gets a turn.
      setImmediate(() => stopper.abort(new InputError('another file is cut off')));
    });
    await expect(pool.runAll('map', draft.plan, tasks.map, stopper.signal)).rejects.toThrow('another file is cut off');
    await pool.close();
    expect(readBytes).toBeLessThan(content.length / 2);
    expect(stored()).toHaveLength(storedBefore);
  },
);

test('combinings that are soon over start no thread, and leave no timer or listener behind', async () => {
  const folder = tempFolder({ 'a.jsonl': jsonLines([tweet()]) });
  const request = parseRequest({ input: [`${folder}/a.jsonl`], jobs: ['languages'], partitions: 2 });
  const draft = await draftPlan(folderStorage, request, planSettings(folder));
  const tasks = await savePlan(localHost(), draft);
  const onThreadOrWarning = vi.fn();
  process.on('worker', onThreadOrWarning).on('warning', onThreadOrWarning);
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  const pool = new Pool({ threads: 1, isJoined: true }, () => {});
  await pool.runAll('map', draft.plan, tasks.map);
  for (let pass = 0; pass < 12; pass++) await pool.runAll('combine', draft.plan, tasks.combine);
  expect(vi.getTimerCount()).toBe(0);
  await pool.close();
  await new Promise(setImmediate);
  expect(onThreadOrWarning).not.toHaveBeenCalled();
});
