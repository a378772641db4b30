import { isPermanent, reviveError } from '../../errors.ts';
import { readJson, writeJson } from '../../storage/objects.ts';
import type { Storage } from '../../storage/storage.ts';
import { STAGES, type Stage, workLayout } from '../layout.ts';

// A Distributed Map fails with no word of why its child did, and a Catch that fetched the reason would
// defeat redrive. So a fault that no redrive could mend is written down, and the publisher fails with it.
// The task leaves no receipt either way, so no later stage can mistake it for done.

/** The earliest stage's fault: those after it are only its echo. */
async function recordedFailure(storage: Storage, work: string): Promise<Error | undefined> {
  const found = await Promise.all(STAGES.map((stage) => storage.stat(workLayout(work).failure(stage))));
  const earliest = found.find((failure) => failure !== undefined);
  if (!earliest) return undefined;
  const { name, message } = await readJson<Error>(storage, earliest.location);
  return reviveError(name, message);
}

/** Runs a task. Returns the true cause of a permanent fault, having recorded it; throws any other. */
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
    const earlier = await recordedFailure(storage, work);
    if (!earlier)
      await writeJson(storage, workLayout(work).failure(stage), { name: error.name, message: error.message });
    // A mapper depends on no other task. Any later one has only missed the receipt of the one that failed.
    return stage === 'map' ? error : (earlier ?? error);
  }
}

export async function throwRecordedFailure(storage: Storage, work: string): Promise<void> {
  const failure = await recordedFailure(storage, work);
  if (failure) throw failure;
}
