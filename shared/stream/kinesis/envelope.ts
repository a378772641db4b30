import { randomUUID } from 'node:crypto';
import { InputError } from '../../errors.ts';
import { compact, type TimedPost, timed } from '../post.ts';
import { checkVersion, STREAM_FORMAT_VERSION } from '../version.ts';

/** Kinesis bills a record in units of 25 KB. */
const TARGET_BYTES = 24_000;
export const MAX_POST_BYTES = 1_000_000;

/** The range of four-digit years. */
const MAX_TIME_MS = 2.5e14;

const OPENING = Buffer.from('{"tallybird":');

type Row = [id: string, timeMs: number, language: string, userId: string, handle: string, tags: string[], late: 0 | 1];

/** One Kinesis record of Tallybird's own producers. Its id lets the consumer count it once if it is sent twice. */
export interface Envelope {
  id: string;
  text: string;
}

export function encodePost({ id, timeMs, language, userId, handle, hashtags, isLate }: TimedPost): string {
  return JSON.stringify([id, timeMs, language, userId, handle, hashtags, Number(isLate)]);
}

export function sealEnvelopes(encodedPosts: readonly string[]): Envelope[] {
  const groups: string[][] = [];
  let bytes = Infinity;
  for (const post of encodedPosts) {
    const postBytes = Buffer.byteLength(post) + 1;
    if (bytes + postBytes > TARGET_BYTES) {
      groups.push([]);
      bytes = 0;
    }
    groups.at(-1)!.push(post);
    bytes += postBytes;
  }
  return groups.map((posts) => {
    const id = randomUUID();
    return { id, text: `${OPENING}${STREAM_FORMAT_VERSION},"id":"${id}","posts":[${posts.join(',')}]}` };
  });
}

export function isEnvelope(data: Buffer): boolean {
  return OPENING.equals(data.subarray(0, OPENING.length));
}

function isText(value: unknown): value is string {
  return typeof value === 'string';
}

function isRow(row: unknown): row is Row {
  if (!Array.isArray(row)) return false;
  const [id, timeMs, language, userId, handle, tags] = row;
  const hasTime = typeof timeMs === 'number' && (row[6] === 1 || Math.abs(timeMs) < MAX_TIME_MS);
  return (
    hasTime &&
    isText(id) &&
    isText(language) &&
    isText(userId) &&
    isText(handle) &&
    Array.isArray(tags) &&
    tags.every(isText)
  );
}

/** Throws on anything but a whole envelope of this version. */
export function openEnvelope(data: Buffer): { id: string; posts: TimedPost[] } {
  const { tallybird, id, posts } = JSON.parse(data.toString());
  checkVersion(tallybird, 'the record');
  if (!isText(id) || !/^[\w-]{1,64}$/.test(id) || !Array.isArray(posts) || !posts.every(isRow))
    throw new InputError('the record is a damaged envelope');
  return {
    id,
    posts: posts.map(([postId, timeMs, language, userId, handle, hashtags, late]: Row) =>
      timed(compact({ id: postId, timeMs, language, userId, handle, hashtags }), timeMs, late === 1),
    ),
  };
}
