import pMap from 'p-map';
import { joinLocation } from '../../storage/location.ts';
import { writeJson } from '../../storage/objects.ts';
import { groupBy } from '../../text/collections.ts';
import { type AlertStore, raiseAlerts } from '../dynamodb/alerts.ts';
import { addToCounters, type Counters, sumCounters } from '../dynamodb/counters.ts';
import { addToPanes, type PaneStore } from '../dynamodb/panes.ts';
import { CONCURRENCY, expiryIn, type Table } from '../dynamodb/table.ts';
import { addToTotals, type CloudTotals } from '../dynamodb/totals-store.ts';
import { refreshWindows, type WindowStore, windowsToRefresh } from '../dynamodb/windows.ts';
import { STREAM_FORMAT_VERSION } from '../version.ts';
import { type DecodedRecord, type Decoding, decodeRecord, type ShardRecord } from './records.ts';

/** For this long, an envelope that is sent again is recognised and not counted. */
const CLAIM_DAYS = 30;

export interface Consumer extends WindowStore, PaneStore, AlertStore, CloudTotals, Decoding {
  setAsideFolder: string;
  keepsTotals: boolean;
}

/** A producer may send an envelope twice. The record that claims its id first counts, however often it is delivered. */
async function claimEnvelope(table: Table, shardId: string, { envelopeId, sequence }: DecodedRecord): Promise<boolean> {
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

async function addToWindows(consumer: Consumer, shardId: string, records: readonly DecodedRecord[]): Promise<void> {
  const panes = await addToPanes(consumer, shardId, records);
  // This is done even if the panes did not change, since an earlier delivery may have died just after writing them.
  await raiseAlerts(consumer, shardId, await refreshWindows(consumer, windowsToRefresh(consumer, panes)));
}

async function consumeShard(consumer: Consumer, shardId: string, given: readonly ShardRecord[]): Promise<Counters> {
  const { table } = consumer;
  const limit = { concurrency: CONCURRENCY };
  const records = given.map((record) => decodeRecord(record, consumer));
  await pMap(
    records.filter(({ envelopeId, garbage }) => envelopeId || garbage.length > 0),
    async (record) => {
      if (record.garbage.length > 0) await setAside(consumer, shardId, record);
      else if (!(await claimEnvelope(table, shardId, record))) record.posts = [];
    },
    limit,
  );
  // Windows and totals have marks of their own, so they can wait for the network at the same time.
  const steps = consumer.keepsTotals ? [addToWindows, addToTotals] : [addToWindows];
  for (const outcome of await Promise.allSettled(steps.map((step) => step(consumer, shardId, records))))
    if (outcome.status === 'rejected') throw outcome.reason;
  return addToCounters(table, shardId, records);
}

/**
 * Counts a batch of Kinesis records, each once. If it dies at any point, the records may come again in batches
 * of other sizes. Each shard's records must come in order, and none may be skipped.
 */
export async function consume(consumer: Consumer, records: readonly ShardRecord[]): Promise<Counters> {
  const added: Counters[] = [];
  for (const [shardId, ofShard] of groupBy(records, (record) => record.shardId))
    added.push(await consumeShard(consumer, shardId, ofShard));
  return sumCounters(added);
}
