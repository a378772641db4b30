// Jetstream's two endpoints: `/xrpc/network.bsky.jetstream.subscribeEvents`, as its lexicon describes it, and the
// legacy `/subscribe`. They differ in their parameters and frames, and their cursors work alike.
import type { IncomingMessage } from 'node:http';
import { POST, REPOST, SUBSCRIBE_EVENTS } from '../../formats/exporters/bluesky.ts';
import { parsedOr } from '../../text/safe-json.ts';
import { type Connection, NotServedError } from './reconnect.ts';

const METHOD_PATH = `/xrpc/${SUBSCRIBE_EVENTS}`;
const SUBPROTOCOL = 'xrpc.v1.json';
const ADVICE = `; a Jetstream address looks like wss://HOST${METHOD_PATH} or wss://HOST/subscribe`;
const MAX_REFUSAL_BYTES = 1000;

export class CursorTooOld extends NotServedError {}

export interface JetstreamEvent {
  did?: string;
  timeUs?: number;
  sequence?: number;
  commit?: { operation?: string; collection?: string; rkey?: string };
  /** Why the server is about to close the connection. */
  error?: string;
  /** Something that the server wants its user to know. */
  info?: string;
}

function isLegacy({ pathname }: URL): boolean {
  return !pathname.endsWith(METHOD_PATH);
}

/** The address with a filter for posts and reposts, unless it has its own. */
export function askingForPosts(address: URL): URL {
  const url = new URL(address);
  const { searchParams } = url;
  const name = isLegacy(url) ? 'wantedCollections' : 'collections';
  if (!searchParams.has(name)) for (const collection of [POST, REPOST]) searchParams.append(name, collection);
  if (!isLegacy(url) && !searchParams.has('kinds')) searchParams.set('kinds', 'commit');
  return url;
}

function explained(name: unknown, message: unknown): string {
  return [name, message].filter((part) => typeof part === 'string').join(': ');
}

function wholeOrNone(value: unknown): number | undefined {
  return Number.isFinite(value) ? Math.floor(value as number) : undefined;
}

export function parseEvent(text: string): JetstreamEvent {
  const { $type, error, message, payload, did, time_us, cursor, commit } = parsedOr(text) ?? {};
  if ($type === 'error') return { error: explained(error, message) };
  if (!payload) return { did, commit, timeUs: wholeOrNone(time_us), sequence: wholeOrNone(cursor) };
  if (payload.$type === `${SUBSCRIBE_EVENTS}#info`) return { info: explained(payload.name, payload.message) };
  // Milliseconds are enough: the number tells events apart, and a resume by time goes back further.
  const timeUs = wholeOrNone(Date.parse(payload.time) * 1000);
  return { did: payload.did, commit: payload, timeUs, sequence: wholeOrNone(payload.seq) };
}

async function refusalIn(response: IncomingMessage, name: string): Promise<Error> {
  const { statusCode = 0 } = response;
  if (statusCode === 429 || statusCode >= 500) return new Error(`answered ${statusCode}`);
  let body = '';
  for await (const chunk of response) {
    body += chunk;
    if (body.length > MAX_REFUSAL_BYTES) break;
  }
  const { error, message } = parsedOr(body) ?? {};
  const Refusal = error === 'CursorTooOld' ? CursorTooOld : NotServedError;
  return new Refusal(name, statusCode, statusCode === 400 && error ? ` (${explained(error, message)})` : ADVICE);
}

export async function* messages(url: URL, name: string, { signal, heard }: Connection): AsyncGenerator<string> {
  const { WebSocket, createWebSocketStream } = await import('ws');
  signal.throwIfAborted();
  const socket = new WebSocket(url, isLegacy(url) ? [] : [SUBPROTOCOL]);
  const stream = createWebSocketStream(socket, { readableObjectMode: true, signal });
  let refusal: Error | undefined;
  socket.on('open', heard).on('unexpected-response', async (_, response) => {
    refusal = await refusalIn(response, name).catch((error) => error);
    socket.terminate();
  });
  try {
    for await (const message of stream) {
      heard();
      yield String(message);
    }
  } catch (error) {
    throw refusal ?? error;
  } finally {
    socket.terminate();
  }
}
