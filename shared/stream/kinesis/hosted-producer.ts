import { randomUUID } from 'node:crypto';
import { isUnexpired, putDocument, readJsonDocument } from '../dynamodb/documents.ts';
import { expiryIn, MAX_KEY_TEXT, type Table } from '../dynamodb/table.ts';
import { clipped } from '../post.ts';
import { newPosition, type PumpOptions, pump } from '../pump.ts';
import type { Source } from '../sources/source.ts';
import { Producer, type ProducerOptions, type ProducerState } from './producer.ts';

/** How long a repeated upload event, or a paused collector, still finds its cursor. */
const CHECKPOINT_DAYS = 30;

/** Another invocation has taken over the same work. */
class Superseded extends Error {}

interface Checkpoint extends ProducerState {
  /** When the source was first followed. Version 0.1 did not save it. */
  startedMs?: number;
}

export interface HostedOptions extends PumpOptions, Pick<ProducerOptions, 'send' | 'flushMs' | 'questionsId'> {
  table: Table;
}

/**
 * Feeds a source to Kinesis from a Lambda, with its checkpoint in the table under `name`. Of two
 * invocations that run at once, only one can save each next step, and the other stops there.
 * Returns the time up to which a server has been read: its cursor's, or the first call's while it has sent nothing.
 */
export async function produceWithCheckpoint(name: string, source: Source, options: HostedOptions): Promise<number> {
  const { table } = options;
  const key = { pk: clipped(name, MAX_KEY_TEXT), sk: '-' };
  const [item] = await table.get([key]);
  let revision = item?.revision ?? 0;
  const saved = isUnexpired(item) ? await readJsonDocument<Checkpoint>(table, item) : undefined;
  const { startedMs = Date.now(), ...state }: Checkpoint = saved ?? { position: newPosition(), outbox: [] };

  async function save(next: ProducerState): Promise<void> {
    const head = { ...key, revision: ++revision, writer: randomUUID(), expiresAt: expiryIn(CHECKPOINT_DAYS) };
    if (await putDocument(table, head, JSON.stringify({ ...next, startedMs }))) return;
    // If the answer to a write is lost, the SDK sends it again, and the first write makes the second fail.
    const [stored] = await table.get([key]);
    if (stored?.writer !== head.writer) throw new Superseded();
  }

  try {
    if (source.isLive && saved?.startedMs === undefined) await save(state);
    await pump([source], new Producer({ ...options, state, save }), options);
  } catch (error) {
    if (!(error instanceof Superseded)) throw error;
  }
  const cursor = state.position.cursors[source.name];
  return cursor !== undefined && source.timeOf ? source.timeOf(cursor) : startedMs;
}
