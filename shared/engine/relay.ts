import type { Tally } from '../tally/tally.ts';
import { Batch } from './batch.ts';
import type { Layout } from './layout.ts';
import { BatchMemory } from './memory.ts';
import { fieldsOf, type MergedKey, type Relay } from './question.ts';
import { State } from './state.ts';
import { keysTogether } from './step.ts';

/** How many records may be passed on before the caller gets a chance to write the next state out. */
const RECORDS_BETWEEN_PAUSES = 50_000;

/** Runs a question's relay, and counts the records that it passes on into `next`. It yields whenever it may pause. */
export function* relay<Context>(
  layout: Layout<Context>,
  merged: Tally,
  next: Tally,
  context: Context,
): Generator<void> {
  const { records } = layout.question.step as Relay<Context>;
  const memory = BatchMemory.take();
  const state = new State(layout.next!, next);
  const source = { prepared: {}, input: '', warn() {}, like: undefined as MergedKey | undefined };
  const batch = new Batch(memory, fieldsOf(layout.next!.question), source);
  let passed = 0;
  const pass = (like: MergedKey, record: unknown) => {
    source.like = like;
    batch.add(record);
    passed++;
    if (!batch.isFull) return;
    state.add(batch);
    batch.clear();
  };
  for (const keys of keysTogether(layout, merged)) {
    // A step that is a generator may pause within one large set of keys.
    for (const _ of records(keys, pass, context) ?? []) yield;
    if (passed < RECORDS_BETWEEN_PAUSES) continue;
    passed = 0;
    yield;
  }
  state.add(batch);
  memory.giveBack();
}
