import { randomUUID } from 'node:crypto';
import { InputError } from '../../errors.ts';
import { compact, type TimedPost, timed } from '../post.ts';
import type { Questions } from '../questions.ts';
import { checkVersion, STREAM_FORMAT_VERSION } from '../version.ts';

/** Kinesis bills a record in units of 25 KB. */
const TARGET_BYTES = 24_000;
export const MAX_POST_BYTES = 1_000_000;

/** The range of four-digit years. */
const MAX_TIME_MS = 2.5e14;

const OPENING = Buffer.from('{"tallybird":');

/** Tallybird 0.2 passes over `values`, and over the envelope's `questions`, which says whose they are. */
type Row = [
  id: string,
  timeMs: number,
  language: string,
  userId: string,
  handle: string,
  tags: string[],
  late: 0 | 1,
  values?: unknown,
];

/** One Kinesis record of Tallybird's own producers. Its id lets the consumer count it once if it is sent twice. */
export interface Envelope {
  id: string;
  text: string;
}

export function encodePost({ id, timeMs, language, userId, handle, hashtags, isLate, values }: TimedPost): string {
  return JSON.stringify([id, timeMs, language, userId, handle, hashtags, Number(isLate), ...(values ? [values] : [])]);
}

export function sealEnvelopes(encodedPosts: readonly string[], questionsId?: string): Envelope[] {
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
  const questions = questionsId ? `"questions":"${questionsId}",` : '';
  return groups.map((posts) => {
    const id = randomUUID();
    return { id, text: `${OPENING}${STREAM_FORMAT_VERSION},"id":"${id}",${questions}"posts":[${posts.join(',')}]}` };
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
export function openEnvelope(data: Buffer, asked?: Questions): { id: string; posts: TimedPost[] } {
  const { tallybird, id, questions, posts } = JSON.parse(data.toString());
  checkVersion(tallybird, 'the record');
  if (!isText(id) || !/^[\w-]{1,64}$/.test(id) || !Array.isArray(posts) || !posts.every(isRow))
    throw new InputError('the record is a damaged envelope');
  const hasValues = asked?.id !== undefined && questions === asked.id;
  function postOf([postId, timeMs, language, userId, handle, hashtags, late, values]: Row): TimedPost {
    const post = compact({ id: postId, timeMs, language, userId, handle, hashtags });
    if (hasValues && late !== 1) {
      if (!asked.fits(values)) throw new InputError('the record is a damaged envelope');
      post.values = values;
    }
    return timed(post, timeMs, late === 1);
  }
  return { id, posts: posts.map(postOf) };
}
