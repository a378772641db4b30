import type { RetweetedPost } from '../../records.ts';
import { isObject } from '../json/exact.ts';
import { parseTime } from './time.ts';

export type JsonObject = Record<string, unknown>;

const ENTITIES: Record<string, string> = { '&amp;': '&', '&lt;': '<', '&gt;': '>' };

/** Twitter escapes these three and no others. */
export function decodeTwitterText(text: string): string {
  return text.includes('&') ? text.replace(/&(?:amp|lt|gt);/g, (entity) => ENTITIES[entity] ?? entity) : text;
}

/** MongoDB exports wrap numbers and dates, as in `{"$date": {"$numberLong": "1"}}`. */
export function unwrapped(value: unknown): unknown {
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

/** A retweet's text without its `RT @handle:`, which is no mention that the original made. */
export function withoutRetweetPrefix(text: string): string {
  return readsAsRetweet(text) ? text.replace(/^RT @[^\s:]*:?/, '') : text;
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

/**
 * The original of a retweet, from what the format says of it and from the retweet's own `RT @handle: text`.
 * The handle stands in for an unknown user id, and the text for an unknown id. Nothing if no author is named at all.
 */
export function retweetedIn(retweetText: string, known: RetweetedPost): RetweetedPost | undefined {
  const [prefix = '', typedHandle = ''] = /^RT @([^\s:]*): ?/.exec(retweetText) ?? [];
  const handle = known.handle || typedHandle;
  const userId = known.userId || handle.toLowerCase();
  const text = known.text || retweetText.slice(prefix.length);
  return userId ? { id: known.id || text, userId, handle, text } : undefined;
}
