import { isPermanent, reviveError } from '../../errors.ts';
import { readJson, writeJson } from '../../storage/objects.ts';
import type { Storage } from '../../storage/storage.ts';
import { STAGES, type Stage, workLayout } from '../layout.ts';

// A Distributed Map fails with no word of why its child did, and a Catch that fetched the reason would
// defeat redrive. So a fault that no redrive could mend is written down, and the publisher fails with it.
// The task leaves no receipt either way, so no later stage can mistake it for done.

/** Runs a task. Returns a permanent fault, having recorded it; throws any other. */
export async function recordingFailure(
  storage: Storage,
  work: string,
  stage: Stage,
  task: () => Promise<unknown>,
): Promise<Error | undefined> {
  try {
    await task();
    return undefined;
  } catch (error) {
    if (!isPermanent(error)) throw error;
    const location = workLayout(work).failure(stage);
    // The fault of a combiner's later pass is only the echo of an earlier one's.
    if (!(await storage.stat(location)))
      await writeJson(storage, location, { name: error.name, message: error.message });
    return error;
  }
}

/** Throws the earliest stage's fault: those after it are only its echo. */
export async function throwRecordedFailure(storage: Storage, work: string): Promise<void> {
  const found = await Promise.all(STAGES.map((stage) => storage.stat(workLayout(work).failure(stage))));
  const earliest = found.find((failure) => failure !== undefined);
  if (!earliest) return;
  const { name, message } = await readJson<Error>(storage, earliest.location);
  throw reviveError(name, message);
}
