import { forEachLine } from '../../bytes/lines.ts';
import { messageOf } from '../../errors.ts';
import type { RecordSink } from '../../formats/format.ts';
import type { Fields } from '../../formats/json/fields.ts';
import { jsonReader } from '../../formats/json/reader.ts';
import { parseFields } from '../../formats/json/reference.ts';
import { UNKNOWN_JSON } from '../../formats/posts/dialect.ts';
import { readPostRecord } from '../../formats/posts/json-posts.ts';
import { dialectsFor } from '../../formats/posts/registry.ts';
import { judgeByArrival } from '../clock.ts';
import { isPast } from '../marks.ts';
import { compact, type TimedPost } from '../post.ts';
import type { Questions } from '../questions.ts';
import type { WindowRules } from '../rules.ts';
import type { PostReading } from '../sources/source.ts';
import { isEnvelope, openEnvelope } from './envelope.ts';
import { deaggregate } from './kpl.ts';

export interface ShardRecord {
  shardId: string;
  sequence: string;
  /** When Kinesis took it. Unlike the time of reading, it is the same on every delivery. */
  arrivalMs: number;
  data: Buffer;
}

export interface Garbage {
  reason: string;
  payload: Buffer;
}

export interface DecodedRecord {
  sequence: string;
  envelopeId?: string;
  posts: TimedPost[];
  garbage: Garbage[];
}

export interface Decoding {
  rules: WindowRules;
  questions: Questions;
  /** For raw records. An envelope has no texts, and its producer has selected its posts. */
  reading?: PostReading;
}

export function recordsPast(records: readonly DecodedRecord[], mark: string | undefined): DecodedRecord[] {
  return records.filter(({ sequence }) => isPast(sequence, mark));
}

/** One JSON message, or one on each line. */
function readRaw(
  payload: Buffer,
  arrivalMs: number,
  { rules, questions, reading = {} }: Decoding,
  into: DecodedRecord,
): void {
  const { table, scanned, mastodon } = dialectsFor(reading);
  const read = (fields: Fields | undefined, bytes: Buffer) => {
    if (!fields) return void into.garbage.push({ reason: 'not valid JSON', payload: bytes });
    // A Mastodon post is timed by its arrival, because it can take minutes to travel between servers.
    const isToot = scanned.some((dialect) => dialect.source === mastodon.source && dialect.matches(fields));
    const sink: RecordSink = {
      record(record) {
        if (record.kind !== 'post') return;
        const post = compact(record);
        if (isToot) post.timeMs = undefined;
        if (reading.selects?.(record, post.timeMs ?? arrivalMs) === false) return;
        post.values = questions.valuesOf?.(record);
        into.posts.push(judgeByArrival(post, arrivalMs, rules));
      },
      skip(kind, _, reason) {
        if (kind !== 'notice' || reason === UNKNOWN_JSON) into.garbage.push({ reason, payload: bytes });
      },
    };
    readPostRecord(fields, 0, sink, reading);
  };
  const lines: [number, number][] = [];
  forEachLine(payload, (start, end) => lines.push([start, end]));
  const whole = lines.length > 1 ? parseFields(payload.toString()) : undefined;
  const reader = jsonReader();
  reader.load(payload, table);
  if (whole || !lines.some(([start, end]) => lines.length === 1 || reader.parse(start, end))) read(whole, payload);
  else for (const [start, end] of lines) read(reader.parse(start, end), payload.subarray(start, end));
}

/** Never throws: what cannot be read comes back as garbage, so that it cannot block its shard. */
export function decodeRecord({ sequence, arrivalMs, data }: ShardRecord, decoding: Decoding): DecodedRecord {
  try {
    if (isEnvelope(data)) {
      const { id, posts } = openEnvelope(data, decoding.questions);
      return { sequence, envelopeId: id, posts, garbage: [] };
    }
    const decoded: DecodedRecord = { sequence, posts: [], garbage: [] };
    for (const payload of deaggregate(data)) readRaw(payload, arrivalMs, decoding, decoded);
    return decoded;
  } catch (error) {
    return { sequence, posts: [], garbage: [{ reason: messageOf(error), payload: data }] };
  }
}
