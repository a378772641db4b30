import { Answering, answerInMemory } from '../../shared/engine/answering.ts';
import { Batch } from '../../shared/engine/batch.ts';
import { BatchMemory } from '../../shared/engine/memory.ts';
import { fieldsOf } from '../../shared/engine/question.ts';
import { State } from '../../shared/engine/state.ts';
import { rank, rowLimit } from '../../shared/tally/rank.ts';

/** The tally of a question's state after these records. */
export function tallyOf(layout, records, batchRows = Infinity) {
  const [memory, state] = [BatchMemory.take(), new State(layout)];
  const batch = new Batch(memory, fieldsOf(layout.question), { prepared: {}, warn() {} });
  for (const record of records) {
    batch.add(record);
    if (batch.rows < batchRows) continue;
    state.add(batch);
    batch.clear();
  }
  state.add(batch);
  memory.giveBack();
  return state.tally;
}

export function rowsOf(layout, merged, top = layout.question.smallest ?? 'all') {
  const answering = new Answering(layout.question);
  return rank(answerInMemory(answering, merged, { warnings: {} }, rowLimit(top)), top).map((entry) =>
    answering.valuesOf(entry),
  );
}
