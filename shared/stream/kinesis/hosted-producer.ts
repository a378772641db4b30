import { randomUUID } from 'node:crypto';
import { isUnexpired, putDocument, readJsonDocument } from '../dynamodb/documents.ts';
import { expiryIn, MAX_KEY_TEXT, type Table } from '../dynamodb/table.ts';
import { clipped } from '../post.ts';
import { type PumpOptions, pump } from '../pump.ts';
import type { Source } from '../sources/source.ts';
import { Producer, type ProducerOptions, type ProducerState } from './producer.ts';

/** How long a repeated upload event, or a paused collector, still finds its cursor. */
const CHECKPOINT_DAYS = 30;

/** Another invocation has taken over the same work. */
class Superseded extends Error {}

export interface HostedOptions extends PumpOptions, Pick<ProducerOptions, 'send' | 'flushMs'> {
  table: Table;
}

/**
 * Feeds a source to Kinesis from a Lambda, with its checkpoint in the table under `name`. Of two
 * invocations that run at once, only one can save each next step, and the other stops there.
 */
export async function produceWithCheckpoint(name: string, source: Source, options: HostedOptions): Promise<void> {
  const { table } = options;
  const key = { pk: clipped(name, MAX_KEY_TEXT), sk: '-' };
  const [item] = await table.get([key]);
  let revision = item?.revision ?? 0;

  async function save(state: ProducerState): Promise<void> {
    const head = { ...key, revision: ++revision, writer: randomUUID(), expiresAt: expiryIn(CHECKPOINT_DAYS) };
    if (await putDocument(table, head, JSON.stringify(state))) return;
    // If the answer to a write is lost, the SDK sends it again, and the first write makes the second fail.
    const [stored] = await table.get([key]);
    if (stored?.writer !== head.writer) throw new Superseded();
  }

  const state = isUnexpired(item) ? await readJsonDocument<ProducerState>(table, item) : undefined;
  try {
    await pump([source], new Producer({ ...options, state, save }), options);
  } catch (error) {
    if (!(error instanceof Superseded)) throw error;
  }
}
