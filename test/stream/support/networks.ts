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

/** `onStream(response, number)` answers each streaming request. The timeline pages through `statuses`, oldest first. */
export async function mastodonServer(onStream, statuses = []) {
  const requests = [];
  let streams = 0;
  const url = await listening(
    createServer((request, response) => {
      const { pathname, searchParams } = new URL(request.url, 'http://127.0.0.1');
      requests.push({ path: request.url, authorization: request.headers.authorization });
      if (!pathname.startsWith('/api/v1/timelines/')) {
        response.setHeader('content-type', 'text/event-stream');
        return onStream(response, streams++);
      }
      const [limit, minId] = [Number(searchParams.get('limit')), searchParams.get('min_id')];
      const page = minId ? statuses.filter(({ id }) => +id > +minId).slice(0, limit) : statuses.slice(-limit);
      response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify(page.reverse()));
    }),
  );
  return { url, requests };
}

/** `onConnection({ socket, replay, number })`: `replay(events)` sends those from the asked cursor on. */
export async function jetstreamServer(onConnection) {
  const server = createServer();
  const queries = [];
  const sockets = new WebSocketServer({ server, path: '/subscribe' }).on('connection', (socket, request) => {
    const query = new URL(request.url, 'http://127.0.0.1').searchParams;
    const replay = (events) => {
      for (const event of events) if (event.time_us >= Number(query.get('cursor'))) socket.send(JSON.stringify(event));
    };
    onConnection({ socket, replay, number: queries.push(query) - 1 });
  });
  onTestFinished(() => {
    for (const socket of sockets.clients) socket.terminate();
  });
  return { url: (await listening(server)).replace('http', 'ws'), queries };
}
