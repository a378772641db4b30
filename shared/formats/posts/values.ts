import type { RetweetedPost } from '../../records.ts';
import { normaliseHashtag } from '../../text/hashtags.ts';
import { isObject } from '../json/exact.ts';
import { parseTime } from './time.ts';

export type JsonObject = Record<string, unknown>;

const ENTITIES: Record<string, string> = { '&amp;': '&', '&lt;': '<', '&gt;': '>' };

/** Twitter escapes these three and no others. */
export function decodeTwitterText(text: string): string {
  return text.includes('&') ? text.replace(/&(?:amp|lt|gt);/g, (entity) => ENTITIES[entity] ?? entity) : text;
}

/** MongoDB exports wrap numbers and dates, as in `{"$date": {"$numberLong": "1"}}`. */
function unwrapped(value: unknown): unknown {
  if (!isObject(value)) return value;
  return unwrapped(value.$numberLong ?? value.$numberInt ?? value.$numberDouble ?? value.$date);
}

/** An id given as a string or as a whole number; empty for anything else, a rounded number included. */
export function idOf(value: unknown): string {
  if (typeof value === 'string') return value;
  if (isObject(value)) return idOf(value.$numberLong ?? value.$numberInt ?? Number(value.$numberDouble));
  return Number.isSafeInteger(value) ? String(value) : '';
}

export function numberOf(wrapped: unknown): number | undefined {
  const value = unwrapped(wrapped);
  const number = typeof value === 'string' && value !== '' ? Number(value) : value;
  return typeof number === 'number' && Number.isFinite(number) ? number : undefined;
}

export function timeOf(wrapped: unknown): number | undefined {
  const value = unwrapped(wrapped);
  return typeof value === 'string' || typeof value === 'number' ? parseTime(String(value)) : undefined;
}

export function stringOf(value: unknown): string {
  return typeof value === 'string' ? value : '';
}

export function objectOf(value: unknown): JsonObject {
  return isObject(value) ? value : {};
}

export function objectsOf(value: unknown): JsonObject[] {
  return Array.isArray(value) ? value.filter(isObject) : [];
}

/** A platform's own list of hashtags, each an object with the tag under `key`. Nothing if it gave no list. */
export function listedHashtags(list: unknown, key: string): string[] | undefined {
  if (!Array.isArray(list)) return undefined;
  const tags: string[] = [];
  for (const item of list) if (isObject(item) && typeof item[key] === 'string') tags.push(normaliseHashtag(item[key]));
  return tags;
}

/** In valid JSON a line break can only be spacing. */
export function onOneLine(json: string): string {
  return json.includes('\n') || json.includes('\r') ? json.replace(/[\r\n]\s*/g, '') : json;
}

export function retweetText(handle: string, text: string): string {
  return `RT @${handle}: ${text}`;
}

/** For formats that have no retweet field. */
export function readsAsRetweet(text: string): boolean {
  return text.startsWith('RT @');
}

/** The original of a retweet in a format that keeps only its ids. Handle and text are those of `RT @handle: text`. */
export function retweetedIn(text: string, id: string, userId: string): RetweetedPost | undefined {
  if (!id || !userId) return undefined;
  const [prefix = '', handle = ''] = /^RT @([^\s:]*): /.exec(text) ?? [];
  return { id, userId, handle, text: text.slice(prefix.length) };
}
