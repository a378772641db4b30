import { PRICES } from '../../shared/batch/aws/cost.ts';
import { MODEL } from '../../shared/batch/aws/model.ts';
import { WORK_LIFETIME_DAYS } from '../../shared/deployment/names.ts';
import { COMPACTOR } from '../../shared/deployment/stream-names.ts';
import type { Usage } from './meter.ts';

export const MB_PER_VCPU = 1769;
const MONTH_DAYS = 30;

/** List prices in us-east-1, in US dollars. */
const STREAM_PRICES = { shardHour: 0.015, putUnit: 0.014 / 1e6, writeUnit: 0.625 / 1e6, readUnit: 0.125 / 1e6 };

/** What one function used between two compactions. */
export interface Work extends Usage {
  memoryMb: number;
  calls: number;
  cpuSeconds: number;
  peakMb: number;
}

export interface Period {
  /** Of the stream. However long that is, the compactor's work is that of one call. */
  seconds: number;
  records: number;
  consumer: Work;
  compactor: Work;
  windowBytes: number;
  paneBytes: number;
  totalsBytes: number;
}

/** How long the calls would last on AWS, if computing, waiting and moving bytes never overlapped. */
export function lambdaSeconds({ cpuSeconds, memoryMb, answerSeconds, bytes }: Work): number {
  return cpuSeconds / Math.min(1, memoryMb / MB_PER_VCPU) + answerSeconds + bytes / MODEL.networkBytesPerSecond;
}

function dollarsOf(work: Work) {
  const gigabyteSeconds = (lambdaSeconds(work) * work.memoryMb) / 1024;
  return {
    lambda: gigabyteSeconds * PRICES.lambdaGigabyteSecond + work.calls * PRICES.lambdaCall,
    s3: work.s3Writes * PRICES.s3Write + work.s3Reads * PRICES.s3Read,
    table: work.writeUnits * STREAM_PRICES.writeUnit + work.readUnits * STREAM_PRICES.readUnit,
  };
}

/** The bill for a month of such periods on one shard. The bucket is taken to hold a month of windows. */
export function monthlyDollars(period: Period): Record<string, number> {
  const periods = (MONTH_DAYS * 24 * 3600) / period.seconds;
  const compactions = (MONTH_DAYS * 24 * 60) / COMPACTOR.everyMinutes;
  const [consumer, compactor] = [dollarsOf(period.consumer), dollarsOf(period.compactor)];
  const parts = {
    Kinesis: MONTH_DAYS * 24 * STREAM_PRICES.shardHour + periods * period.records * STREAM_PRICES.putUnit,
    'consumer: Lambda': periods * consumer.lambda,
    'consumer: S3 requests': periods * consumer.s3,
    'consumer: DynamoDB': periods * consumer.table,
    'compactor: all three': compactions * (compactor.lambda + compactor.s3 + compactor.table),
    'S3 storage':
      (periods * (period.windowBytes + (period.paneBytes * WORK_LIFETIME_DAYS) / MONTH_DAYS) + period.totalsBytes) *
      MONTH_DAYS *
      PRICES.storedByteDay,
  };
  return { ...parts, sum: Object.values(parts).reduce((sum, dollars) => sum + dollars) };
}
