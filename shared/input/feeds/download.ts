import { setTimeout } from 'node:timers/promises';
import pRetry from 'p-retry';
import { BusyError, InputError, messageOf } from '../../errors.ts';
import { formatBytes } from '../../text/quantities.ts';

export interface DownloadOptions {
  /** For each attempt, from the request to the last byte. */
  timeoutMs?: number;
  /** Of the body, after any decompression. */
  maxBytes?: number;
  retries?: number;
  /** The wait before the first retry; each later one is twice as long. */
  retryDelayMs?: number;
  signal?: AbortSignal;
}

export interface Download {
  body: Buffer;
  /** What the server says the body's encoding is. */
  charset: string | undefined;
}

/** A feed that never answers is given up after 3 × 15 s + 1.5 s. */
const DOWNLOAD_DEFAULTS = { timeoutMs: 15_000, maxBytes: 20_000_000, retries: 2, retryDelayMs: 500 };

const HEADERS = {
  accept: 'application/rss+xml, application/atom+xml, application/feed+json, application/xml;q=0.9, */*;q=0.8',
  'user-agent': 'Tallybird',
};

/** As many as browsers follow. */
const MAX_REDIRECTS = 20;
const REDIRECTS = [301, 302, 303, 307, 308];
/** A server that asks for a longer wait is not asked again, since the other feeds' results wait too. */
const MAX_RETRY_AFTER_MS = 30_000;

/** `Retry-After` is a number of seconds or a date. */
function retryAfterMs({ headers }: Response): number {
  const value = headers.get('retry-after') ?? '';
  return Math.max(0, /^\d+$/.test(value) ? Number(value) * 1000 : Date.parse(value) - Date.now()) || 0;
}

function errorFor(response: Response): Error {
  const { status } = response;
  const message = `the server answered ${status}`;
  if (status < 500 && status !== 408 && status !== 429) return new InputError(message);
  const waitMs = retryAfterMs(response);
  if (waitMs <= MAX_RETRY_AFTER_MS) return new BusyError(message, waitMs);
  return new InputError(`${message}, and asks to be left alone for ${Math.ceil(waitMs / 1000)} s`);
}

/** Follows redirects itself, since `fetch` would go round a loop twenty times. */
async function finalResponse(first: string, signal: AbortSignal): Promise<Response> {
  const visited = new Set<string>();
  for (let url = new URL(first); !visited.has(url.href); ) {
    if (visited.size > MAX_REDIRECTS) throw new InputError(`the server redirects more than ${MAX_REDIRECTS} times`);
    visited.add(url.href);
    const response = await fetch(url, { headers: HEADERS, redirect: 'manual', signal });
    const location = response.headers.get('location');
    if (!REDIRECTS.includes(response.status) || location === null) return response;
    await response.body?.cancel();
    // A header's bytes arrive as Latin-1, and servers put UTF-8 in this one.
    url = new URL(Buffer.from(location, 'latin1').toString(), url);
    if (!/^https?:$/.test(url.protocol)) throw new InputError('the server redirects to what is no web address');
  }
  throw new InputError('the server redirects in a loop');
}

async function bodyOf(response: Response, maxBytes: number): Promise<Buffer> {
  if (!response.ok) {
    await response.body?.cancel();
    throw errorFor(response);
  }
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
    size += chunk.length;
    if (size > maxBytes) throw new InputError(`larger than the limit of ${formatBytes(maxBytes)}`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Fetches a URL whole. What a second attempt cannot mend is an `InputError`, and is not retried. */
export function download(url: string, options: DownloadOptions): Promise<Download> {
  const {
    timeoutMs = DOWNLOAD_DEFAULTS.timeoutMs,
    maxBytes = DOWNLOAD_DEFAULTS.maxBytes,
    retries = DOWNLOAD_DEFAULTS.retries,
    retryDelayMs = DOWNLOAD_DEFAULTS.retryDelayMs,
    signal,
  } = options;
  const attempt = async () => {
    const timeout = AbortSignal.timeout(timeoutMs);
    try {
      const response = await finalResponse(url, signal ? AbortSignal.any([signal, timeout]) : timeout);
      const charset = /charset="?([\w.:-]+)/i.exec(response.headers.get('content-type') ?? '')?.[1];
      return { body: await bodyOf(response, maxBytes), charset };
    } catch (error) {
      if (timeout.aborted) throw new Error(`no whole answer within ${timeoutMs / 1000} s`, { cause: error });
      // Every network fault is a TypeError that says "fetch failed", with the reason as its cause.
      throw error instanceof TypeError ? new Error(messageOf(error.cause ?? error), { cause: error }) : error;
    }
  };
  return pRetry(attempt, {
    retries,
    minTimeout: retryDelayMs,
    signal,
    async onFailedAttempt({ error, retriesLeft }) {
      if (error instanceof BusyError && retriesLeft > 0) await setTimeout(error.waitMs, undefined, { signal });
    },
    shouldRetry: ({ error }) => !(error instanceof InputError),
  });
}
