import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';
import { WebSocketServer } from 'ws';
import { listening, until } from './loopback.ts';

export const QUICK = { reading: {}, backOffMs: 5, pollMs: 10, silenceMs: 60_000 };

/** Follows a source in the background, until `stop` or the end of the test. */
export function following(source, cursor) {
  const controller = new AbortController();
  const { signal } = controller;
  const seen = { posts: [], notices: 0, malformed: 0, warnings: [], cursor };
  async function deliver(batch) {
    signal.throwIfAborted();
    seen.posts.push(...batch.posts);
    seen.notices += batch.skipped?.notice ?? 0;
    seen.malformed += batch.skipped?.malformed ?? 0;
    if (batch.cursor) seen.cursor = JSON.parse(JSON.stringify(batch.cursor));
  }
  const done = source.follow({ cursor, deliver, signal, warn: (message) => seen.warnings.push(message) });
  const settled = done.catch(() => {});
  const stop = () => {
    controller.abort();
    return settled;
  };
  onTestFinished(stop);
  const hasPosts = (count) =>
    until(() => {
      if (seen.posts.length < count) throw new Error(`${seen.posts.length} posts; ${seen.warnings.at(-1)}`);
    });
  return Object.assign(seen, { done, stop, hasPosts });
}

export function sse(event, data) {
  return `event: ${event}\ndata: ${typeof data === 'string' ? data : JSON.stringify(data)}\n\n`;
}

/** Mastodon's limit on requests for a page: a fixed number in each period, with headers that say what is left. */
function pagingLimit({ limit = 300, periodMs = 900_000, used = 0 }) {
  let resetMs = Date.now() + periodMs;
  return (response) => {
    if (Date.now() >= resetMs) [used, resetMs] = [0, Date.now() + periodMs];
    // A `Date` header has whole seconds, which is too coarse for a period that a test has shortened.
    response.sendDate = periodMs > 10_000;
    response.setHeader('x-ratelimit-limit', limit);
    response.setHeader('x-ratelimit-remaining', Math.max(0, limit - ++used));
    response.setHeader('x-ratelimit-reset', new Date(resetMs + 2).toISOString());
    return used <= limit;
  };
}

/**
 * `onStream(response, number)` answers each streaming request. The timeline pages through `statuses`, oldest first,
 * unless `onPage(response)` returns true. `onInstance` can likewise answer in place of the server's description.
 */
export async function mastodonServer(onStream, statuses = [], { configuration, onInstance, onPage, ...limits } = {}) {
  const server = { requests: [], pages: 0, throttled: 0, streams: 0 };
  const isAllowed = pagingLimit(limits);
  const url = await listening(
    createServer((request, response) => {
      const { pathname, searchParams } = new URL(request.url, 'http://127.0.0.1');
      const json = (body) => response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify(body));
      if (pathname === '/api/v2/instance')
        return onInstance?.(response) || (configuration ? json({ configuration }) : response.writeHead(404).end());
      server.requests.push({ path: request.url, authorization: request.headers.authorization });
      if (!pathname.startsWith('/api/v1/timelines/')) {
        response.setHeader('content-type', 'text/event-stream');
        return onStream(response, server.streams++);
      }
      const [limit, minId] = [Math.min(40, Number(searchParams.get('limit'))), searchParams.get('min_id')];
      if (minId && !isAllowed(response)) {
        server.throttled++;
        return response.writeHead(429).end();
      }
      server.pages++;
      if (onPage?.(response)) return;
      json((minId ? statuses.filter(({ id }) => +id > +minId).slice(0, limit) : statuses.slice(-limit)).reverse());
    }),
  );
  return Object.assign(server, { url });
}

const FIRST_TIME_CURSOR = 1e15;
const HOUR_US = 3_600_000_000;

/** Where a replay starts. A server that numbers its events reads a small cursor as a number, and a time coarsely. */
function isReplayed(event, cursor) {
  if (event.cursor === undefined) return event.time_us >= cursor;
  return cursor < FIRST_TIME_CURSOR ? event.cursor >= cursor : event.time_us >= cursor - HOUR_US;
}

/**
 * `onConnection({ socket, replay, number })`: `replay(events)` sends those from the asked cursor on.
 * `refusal(url)` may give a status, or a status and a body, to answer with instead.
 */
export async function jetstreamServer(onConnection, refusal = () => undefined, path = '/subscribe') {
  const server = createServer();
  const queries = [];
  const verifyClient = ({ req }, done) => {
    const [status, body] = [refusal(req.url)].flat();
    done(!status, status, body && JSON.stringify(body));
  };
  const sockets = new WebSocketServer({ server, path, verifyClient });
  sockets.on('connection', (socket, request) => {
    const query = new URL(request.url, 'http://127.0.0.1').searchParams;
    const replay = (events, most = Infinity) => {
      const replayed = events.filter((event) => isReplayed(event, Number(query.get('cursor'))));
      for (const event of replayed.slice(0, most)) socket.send(JSON.stringify(event));
    };
    onConnection({ socket, replay, number: queries.push(query) - 1 });
  });
  onTestFinished(() => {
    for (const socket of sockets.clients) socket.terminate();
  });
  return { url: (await listening(server)).replace('http', 'ws'), queries };
}
