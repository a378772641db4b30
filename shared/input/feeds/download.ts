import pRetry from 'p-retry';
import { InputError, messageOf } from '../../errors.ts';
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

async function bodyOf(response: Response, maxBytes: number): Promise<Buffer> {
  if (!response.ok) {
    await response.body?.cancel();
    const { status } = response;
    const mayPass = status >= 500 || status === 408 || status === 429;
    throw new (mayPass ? Error : InputError)(`the server answered ${status}`);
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
      const response = await fetch(url, {
        headers: HEADERS,
        signal: signal ? AbortSignal.any([signal, timeout]) : timeout,
      });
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
    shouldRetry: ({ error }) => !(error instanceof InputError),
  });
}
