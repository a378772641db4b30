import pMap from 'p-map';
import { joinLocation } from '../../storage/location.ts';
import { writeJson } from '../../storage/objects.ts';
import { addToTotals } from '../dynamodb/add-totals.ts';
import { type AlertStore, raiseAlerts } from '../dynamodb/alerts.ts';
import { addToCounters, type Counters, sumCounters } from '../dynamodb/counters.ts';
import { addToPanes } from '../dynamodb/panes.ts';
import { CONCURRENCY, expiryIn, type Table } from '../dynamodb/table.ts';
import { refreshWindows, type WindowStore } from '../dynamodb/windows.ts';
import { STREAM_FORMAT_VERSION } from '../version.ts';
import { type DecodedRecord, decodeRecord, type ShardRecord } from './records.ts';

/** How long after its first sending an envelope is still known again. */
const CLAIM_DAYS = 30;

export interface Consumer extends WindowStore, AlertStore {
  setAsideFolder: string;
  keepsTotals: boolean;
}

/** Of the records that carry one envelope, the first to claim it is the one that counts, on every delivery. */
async function isOriginal(table: Table, shardId: string, { envelopeId, sequence }: DecodedRecord): Promise<boolean> {
  if (!envelopeId) return true;
  const claim = { pk: `envelope#${envelopeId}`, sk: '-', revision: 1, record: `${shardId}:${sequence}` };
  if (await table.put({ ...claim, expiresAt: expiryIn(CLAIM_DAYS) })) return true;
  const [stored] = await table.get([claim]);
  return stored?.record === claim.record;
}

async function setAside(consumer: Consumer, shardId: string, { sequence, garbage }: DecodedRecord): Promise<void> {
  const parts = garbage.map(({ reason, payload }) => ({ reason, payloadBase64: payload.toString('base64') }));
  const location = joinLocation(consumer.setAsideFolder, shardId, `${sequence}.json`);
  await writeJson(consumer.storage, location, { version: STREAM_FORMAT_VERSION, shardId, sequence, parts });
}

async function consumeShard(consumer: Consumer, shardId: string, given: readonly ShardRecord[]): Promise<Counters> {
  const { table, rules } = consumer;
  const limit = { concurrency: CONCURRENCY };
  const records = given.map((record) => decodeRecord(record, rules));
  await pMap(
    records.filter(({ envelopeId, garbage }) => envelopeId || garbage.length > 0),
    async (record) => {
      if (record.garbage.length > 0) await setAside(consumer, shardId, record);
      else if (!(await isOriginal(table, shardId, record))) record.posts = [];
    },
    limit,
  );
  const paneStarts = await addToPanes(table, shardId, records, rules);
  // Also where the panes had it all already: an earlier delivery may have died just after writing them.
  await raiseAlerts(consumer, shardId, await refreshWindows(consumer, paneStarts));
  if (consumer.keepsTotals) await addToTotals(table, shardId, records);
  return addToCounters(table, shardId, records);
}

/**
 * Counts a batch of Kinesis records. It may die at any point and get the records again with any bounds,
 * as long as each shard's come in order and from no later than the first that was not finished.
 */
export async function consume(consumer: Consumer, records: readonly ShardRecord[]): Promise<Counters> {
  const added: Counters[] = [];
  for (const shardId of new Set(records.map((record) => record.shardId))) {
    const ofShard = records.filter((record) => record.shardId === shardId);
    added.push(await consumeShard(consumer, shardId, ofShard));
  }
  return sumCounters(added);
}
