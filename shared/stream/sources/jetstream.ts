import { createHash } from 'node:crypto';
import { InputError } from '../../errors.ts';
import { MAX_SKEW_MS } from '../clock.ts';
import { type Connection, deleteWatch, keepConnected, type NetworkOptions } from './reconnect.ts';
import { type Following, readMessage, type Source } from './source.ts';

const COLLECTIONS = ['app.bsky.feed.post', 'app.bsky.feed.repost'];

/** A replay from exactly the last event is not promised to be gapless. */
const REWIND_US = 2_000_000;

interface JetstreamCursor {
  timeUs: number;
  /** The time and a digest of each post that a rewind would bring again. */
  recent: [number, string][];
}

interface JetstreamEvent {
  did?: string;
  time_us?: number;
  commit?: { operation?: string; collection?: string; rkey?: string };
}

function parseEvent(text: string): JetstreamEvent {
  try {
    return JSON.parse(text) ?? {};
  } catch {
    return {};
  }
}

function digestOf({ did, commit }: JetstreamEvent): string {
  return createHash('sha1').update(`${did}/${commit?.collection}/${commit?.rkey}`).digest('base64').slice(0, 11);
}

async function* messages(url: URL, name: string, { signal, heard }: Connection): AsyncGenerator<string> {
  const { WebSocket, createWebSocketStream } = await import('ws');
  signal.throwIfAborted();
  const socket = new WebSocket(url);
  const stream = createWebSocketStream(socket, { readableObjectMode: true, signal });
  let refusal: Error | undefined;
  socket.on('open', heard).on('unexpected-response', (_, { statusCode = 0 }) => {
    refusal =
      statusCode === 429 || statusCode >= 500
        ? new Error(`answered ${statusCode}`)
        : new InputError(`${name}: answered ${statusCode}; a Jetstream address looks like wss://HOST/subscribe`);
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

async function follow(address: URL, name: string, options: NetworkOptions, following: Following): Promise<void> {
  let cursor = following.cursor as JetstreamCursor | undefined;
  const note = deleteWatch(() => following.warn(`${name}: has sent only deletes so far; check wantedCollections`));

  await keepConnected(name, options, following, async (connection) => {
    const url = new URL(address);
    if (!url.searchParams.has('wantedCollections'))
      for (const collection of COLLECTIONS) url.searchParams.append('wantedCollections', collection);
    if (cursor) url.searchParams.set('cursor', String(cursor.timeUs - REWIND_US));
    let resumedAtUs = cursor?.timeUs;

    for await (const text of messages(url, name, connection)) {
      const event = parseEvent(text);
      const { posts, skipped } = readMessage(text, options.reading);
      const timeUs = event.time_us;
      // A cursor in the future would skip everything until then.
      if (typeof timeUs !== 'number' || timeUs > (Date.now() + MAX_SKEW_MS) * 1000) {
        await following.deliver({ posts, skipped });
        continue;
      }
      const digest = posts.length > 0 ? digestOf(event) : undefined;
      if (resumedAtUs !== undefined && timeUs > resumedAtUs) resumedAtUs = undefined;
      if (resumedAtUs !== undefined && (!digest || timeUs < resumedAtUs - REWIND_US)) continue;
      if (cursor?.recent.some(([, seen]) => seen === digest)) continue;
      if (digest) note('post');
      else if (event.commit?.operation === 'delete') note('delete');

      const latestUs = Math.max(timeUs, cursor?.timeUs ?? 0);
      const recent = cursor?.recent.filter(([seenUs]) => seenUs >= latestUs - REWIND_US) ?? [];
      if (digest) recent.push([timeUs, digest]);
      cursor = { timeUs: latestUs, recent };
      await following.deliver({ posts, skipped, cursor });
    }
  });
}

/** Bluesky's Jetstream, from the address's own `cursor` or else from now. */
export function jetstreamSource(given: URL, options: NetworkOptions): Source {
  const address = new URL(given);
  if (address.pathname === '/') address.pathname = '/subscribe';
  const name = address.origin + address.pathname;
  return { name: address.href, isLive: true, follow: (following) => follow(address, name, options, following) };
}
