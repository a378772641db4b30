import { randomUUID } from 'node:crypto';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { setTimeout as delay } from 'node:timers/promises';
import { renderPage } from '../../shared/results/report/page.ts';
import type { StreamFacts } from '../../shared/stream/stored.ts';
import type { StreamWindow } from '../../shared/stream/window.ts';
import { FOREIGN_HOST, isOwnHost, listen, responder, stopServing } from '../serving.ts';
import { ASSETS } from './assets.generated.ts';
import { History } from './history.ts';
import { factsInWords, type LiveState, liveView } from './view.ts';

export interface LivePage {
  url: string;
  /** Showing a window's `start` again replaces it. */
  show(window: StreamWindow): void;
  /** Says why something that the page depends on is down, or without a fault that it is up. */
  report(source: string, fault?: string): void;
  /** Tells the viewers that no more windows will come. They can still move back through those that did. */
  end(): void;
  /** Open pages keep the last window, and say that the stream has ended. */
  close(): Promise<void>;
}

/** A replay closes windows far faster than anyone can read them. */
const REFRESH_MS = 200;
const FAREWELL_MS = 500;

const { policy, begin } = responder(ASSETS);

/** Serves the live page on loopback. Without a port, or with 0, it takes a free one. */
export async function serveLivePage({
  port = 0,
  facts,
}: {
  port?: number;
  facts?: StreamFacts;
} = {}): Promise<LivePage> {
  const history = new History();
  let hasEnded = false;
  let refresh: NodeJS.Timeout | undefined;
  let closing: Promise<void> | undefined;
  const viewers = new Set<ServerResponse>();
  const [run, faults] = [randomUUID(), new Map<string, string>()];
  const current = (): LiveState => ({
    run,
    facts: facts ? factsInWords(facts) : [],
    faults: Array.from(faults, ([source, fault]) => `${source}: ${fault}`),
    view: liveView(history, hasEnded ? history.lastWithNewPosts : history.last),
  });

  // Each message is the whole view, so a viewer that is behind skips some and nothing queues up for it.
  const message = () => `${hasEnded ? 'event: last\n' : ''}data: ${JSON.stringify(current())}\n\n`;
  function broadcast(): void {
    refresh = undefined;
    const text = message();
    for (const viewer of viewers) {
      if (viewer.writableNeedDrain) refreshSoon();
      else viewer.write(text);
    }
  }
  function refreshSoon(): void {
    if (viewers.size > 0) refresh ??= setTimeout(broadcast, REFRESH_MS);
  }

  function respond({ headers, method, url = '' }: IncomingMessage, response: ServerResponse): void {
    const refuse = (status: number, reason: string) => void begin(response, status, 'text/plain').end(`${reason}\n`);
    const [path = ''] = url.split('?');
    const [, number] = /^\/windows\/(\d+)$/.exec(path) ?? [];
    if (!isOwnHost(headers)) refuse(403, FOREIGN_HOST);
    else if (method !== 'GET' && method !== 'HEAD') refuse(405, 'This page can only be read.');
    else if (path === '/') {
      const page = { title: 'Tallybird live', withoutScript: 'The live page needs JavaScript.', policy };
      begin(response, 200, 'text/html').end(renderPage({ ...page, assets: ASSETS, view: current() }));
    } else if (path === '/events' && method === 'GET') {
      viewers.add(response.on('close', () => viewers.delete(response)));
      begin(response, 200, 'text/event-stream').write(`retry: 1000\n${message()}`);
    } else if (number) begin(response, 200, 'application/json').end(JSON.stringify(liveView(history, Number(number))));
    else refuse(404, 'There is no such page.');
  }

  const server = createServer(respond);

  async function close(): Promise<void> {
    clearTimeout(refresh);
    const farewell = `${message()}event: end\ndata:\n\n`;
    const sent = [...viewers].map((viewer) => new Promise<void>((resolve) => viewer.end(farewell, resolve)));
    viewers.clear();
    await Promise.race([Promise.all(sent), delay(FAREWELL_MS, undefined, { ref: false })]);
    await stopServing(server);
  }

  return {
    url: await listen(server, port, 'the live page'),
    show(window) {
      history.add(window);
      refreshSoon();
    },
    report(source, fault) {
      if (fault === faults.get(source)) return;
      if (fault === undefined) faults.delete(source);
      else faults.set(source, fault);
      refreshSoon();
    },
    end() {
      hasEnded = true;
      refreshSoon();
    },
    close: () => (closing ??= close()),
  };
}
