import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import { createReadStream, readdirSync, statSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { join, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { isPermanent, messageOf, UsageError } from '../../shared/errors.ts';
import { EXPORT_FORMAT_NAMES } from '../../shared/request.ts';
import { renderPage } from '../../shared/results/report/page.ts';
import type { Progress } from '../local/run.ts';
import { FOREIGN_HOST, isOwnHost, listen, responder, stopServing } from '../serving.ts';
import { Address, TOKEN } from './address.ts';
import { ASSETS } from './assets.generated.ts';
import type { Chip } from './choices.ts';
import type { Answer, Explorer, Frame } from './explorer.ts';

const PROGRESS_MS = 100;
/** Below the ports that systems hand out by themselves. */
const [FIRST_PORT, PORT_COUNT] = [20_000, 12_000];
const NEEDS_TOKEN = 'Open the whole address that "tallybird explore" printed. Its token is new at every start.';

/** The lines of a view's response: its chips at once, any progress, and then its answer or why there is none. */
export type ViewMessage = { chips: Chip[] } | { progress: Progress } | { answer: Answer } | { error: string };

export interface ServedExplorer {
  url: string;
  /** Leads to `url`, once. Other users can read the arguments that a browser is started with. */
  invitation: string;
  close(): Promise<void>;
}

const { policy, begin } = responder(ASSETS);

export type PageView = Frame | { refusal: string };

function pageWith(view: PageView): string {
  const page = { title: 'Tallybird explorer', withoutScript: 'The explorer needs JavaScript.', policy };
  return renderPage({ ...page, assets: ASSETS, view });
}

/** The same at each start on the same input, so that its bookmarks find it, and no other input's do. */
function usualPort(inputs: readonly string[]): number {
  const hash = createHash('sha256').update(JSON.stringify(inputs.map((input) => resolve(input))));
  return FIRST_PORT + (hash.digest().readUInt32BE() % PORT_COUNT);
}

function newSecret(): string {
  return randomBytes(16).toString('hex');
}

function isSecret(given: string | null, secret: string): boolean {
  const [a, b] = [Buffer.from(given ?? ''), Buffer.from(secret)];
  return a.length === b.length && timingSafeEqual(a, b);
}

async function sendView(explorer: Explorer, query: URLSearchParams, response: ServerResponse, signal: AbortSignal) {
  const address = Address.parse(query);
  const send = (message: ViewMessage) => response.write(`${JSON.stringify(message)}\n`);
  begin(response, 200, 'application/x-ndjson');
  send({ chips: explorer.choices.chipsOf(address) });
  let reportedMs = Date.now();
  const onProgress = (progress: Progress) => {
    if (Date.now() - reportedMs < PROGRESS_MS) return;
    reportedMs = Date.now();
    send({ progress });
  };
  await explorer.answer(address, { signal, onProgress }).then(
    (answer) => send({ answer }),
    (error) => send({ error: messageOf(error) }),
  );
  response.end();
}

/** `name` only chooses among the files that the run has written. */
function sendFile(explorer: Explorer, address: Address, name: string, response: ServerResponse, signal: AbortSignal) {
  const format = EXPORT_FORMAT_NAMES.find((format) => name === `export.${format}`);
  return explorer.counter.withResults({ ...explorer.requestAt(address), export: format }, signal, async (folder) => {
    const file = readdirSync(folder).find((written) => written === name);
    if (!file) throw new UsageError('this view has no such result file');
    const headers = {
      'Content-Disposition': `attachment; filename="${file}"`,
      'Content-Length': statSync(join(folder, file)).size,
    };
    await pipeline(createReadStream(join(folder, file)), begin(response, 200, 'application/octet-stream', headers));
  });
}

/** Serves an explorer on loopback, to whoever has the token in its address. */
export async function serveExplorer(explorer: Explorer, port?: number): Promise<ServedExplorer> {
  const [token, invitation] = [newSecret(), newSecret()];
  const opening = Address.of(token, explorer.opening).query;
  let isInvited = true;

  async function respond({ headers, method, url = '' }: IncomingMessage, response: ServerResponse): Promise<void> {
    const refuse = (status: number, reason: string) => void begin(response, status, 'text/plain').end(`${reason}\n`);
    const [path = ''] = url.split('?');
    const query = new URLSearchParams(url.slice(path.length));
    // The page ends a request when the next click comes, and that ends its count.
    const stopper = new AbortController();
    response.on('close', () => stopper.abort());
    if (!isOwnHost(headers)) return refuse(403, FOREIGN_HOST);
    if (headers.origin !== undefined && headers.origin !== `http://${headers.host}`)
      return refuse(403, 'Other sites cannot use this page.');
    if (method !== 'GET') return refuse(405, 'This page can only be read.');
    if (isInvited && isSecret(query.get('invitation'), invitation)) {
      isInvited = false;
      return void begin(response, 303, 'text/plain', { Location: `/${opening}` }).end();
    }
    if (!isSecret(query.get(TOKEN), token)) {
      // A bookmark gets a page without data, which looks for today's token in the browser. Another site's link does not.
      if (path !== '/' || headers['sec-fetch-site'] !== 'none') return refuse(403, NEEDS_TOKEN);
      return void begin(response, 403, 'text/html').end(pageWith({ refusal: NEEDS_TOKEN }));
    }
    try {
      if (path === '/') begin(response, 200, 'text/html').end(pageWith(explorer.frame));
      else if (path === '/view') await sendView(explorer, query, response, stopper.signal);
      else if (path.startsWith('/save/'))
        await sendFile(explorer, Address.parse(query), path.slice('/save/'.length), response, stopper.signal);
      else refuse(404, 'There is no such page.');
    } catch (error) {
      if (response.headersSent) response.destroy();
      else refuse(isPermanent(error) ? 400 : 500, messageOf(error));
    }
  }

  // A busy thread would close an idle connection late, just as the next click comes over it.
  const server = createServer({ keepAliveTimeout: 0 }, respond);
  const on = (port: number) => listen(server, port, 'the explorer');
  const root = await (port === undefined ? on(usualPort(explorer.inputs)).catch(() => on(0)) : on(port));
  return { url: root + opening, invitation: `${root}?invitation=${invitation}`, close: () => stopServing(server) };
}
