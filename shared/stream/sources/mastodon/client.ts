import { BusyError, InputError } from '../../../errors.ts';
import { parseExact } from '../../../formats/json/exact.ts';
import { type NetworkOptions, NotServedError } from '../reconnect.ts';
import { MASTODON_TOKEN_VARIABLE } from './endpoints.ts';

const MAX_REDIRECTS = 3;
/** The most that a server gives. */
export const PAGE_POSTS = 40;
/** Mastodon allows 300 requests for a page in each period of 15 minutes. */
const LIMIT_PERIOD_MS = 900_000;
/** Requests go out at once until only this share of the limit is left. The rest is spread over the period. */
const RESERVED_SHARE = 1 / 3;

/** The time until the server's rate limit resets, by the server's own clock. */
function untilResetMs({ headers }: Response): number {
  const nowMs = Date.parse(headers.get('date') ?? '') || Date.now();
  const waitMs =
    Number(headers.get('retry-after')) * 1000 || Date.parse(headers.get('x-ratelimit-reset') ?? '') - nowMs;
  return Math.min(LIMIT_PERIOD_MS, waitMs || 0);
}

function pauseAfterMs(response: Response): number {
  const [limit, remaining] = ['limit', 'remaining'].map((name) => response.headers.get(`x-ratelimit-${name}`));
  if (!remaining || Number(remaining) > Number(limit) * RESERVED_SHARE) return 0;
  return untilResetMs(response) / Math.max(1, Number(remaining));
}

/** The requests to one Mastodon server. */
export class MastodonClient {
  /** The token goes to these addresses' hosts and their subdomains, and nowhere else. */
  private trusted: URL[];
  private nextPageMs = 0;

  constructor(
    private readonly server: URL,
    private readonly options: NetworkOptions,
  ) {
    this.trusted = [server];
  }

  /** How long the rate limit asks to wait before the next page. */
  get pauseMs(): number {
    return Math.max(0, this.nextPageMs - Date.now());
  }

  trust(streamingHost: URL): void {
    this.trusted = [this.server, streamingHost];
  }

  /** Throws for a fault that may pass. Any other answer is the caller's to judge. */
  async get(address: URL, signal: AbortSignal): Promise<Response> {
    const { token } = this.options;
    // Redirects are followed here, because fetch would drop the token on the way to a streaming host.
    for (let url = address, redirects = 0; ; redirects++) {
      const authorization = token && this.isTrusted(url) && { authorization: `Bearer ${token}` };
      const headers = { 'user-agent': 'tallybird', ...authorization };
      const response = await fetch(url, { headers, signal, redirect: 'manual' });
      if (response.ok) return response;
      await response.body?.cancel();
      if (response.status === 429) throw new BusyError('answered 429, too many requests', untilResetMs(response));
      if (response.status >= 500 && response.status !== 501) throw new Error(`answered ${response.status}`);
      const next = response.headers.get('location');
      if (!next || redirects === MAX_REDIRECTS) return response;
      url = new URL(next.replace(/^ws/, 'http'), url);
    }
  }

  /** The statuses that follow an id, oldest first, each as JSON. Without an id, the latest ones. */
  async page(timeline: URL, afterId: string | undefined, signal: AbortSignal): Promise<string[]> {
    const url = new URL(timeline);
    url.searchParams.set('limit', String(PAGE_POSTS));
    if (afterId) url.searchParams.set('min_id', afterId);
    const response = await this.get(url, signal).catch((error) => {
      if (error instanceof BusyError) this.nextPageMs = Date.now() + error.waitMs;
      throw error;
    });
    this.nextPageMs = Date.now() + pauseAfterMs(response);
    const page = await jsonOf(response);
    if (!Array.isArray(page)) throw this.refusal(timeline, response);
    return page.reverse().map((status) => JSON.stringify(status));
  }

  /** Explains an answer that held no posts. */
  refusal(asked: URL, { status, url }: Response): InputError {
    const { token, tokenPlace = MASTODON_TOKEN_VARIABLE } = this.options;
    const where = asked.origin + asked.pathname;
    if (![401, 403, 422].includes(status))
      return new NotServedError(where, status, ' with no timeline; is this a Mastodon server?');
    const answering = new URL(url);
    if (token && !this.isTrusted(answering))
      return new NotServedError(
        where,
        status,
        `: it redirects to ${answering.origin}, which wants a token. The token was not sent there, because the server does not name that host as its own. If you trust it, give its address instead`,
      );
    const cause = token ? 'refused the token' : 'needs an access token';
    return new InputError(
      `${where}: ${cause} (${status}). Create one with the scope read:statuses at ${this.server.origin}/settings/applications and put it in ${tokenPlace}`,
    );
  }

  private isTrusted({ hostname, protocol }: URL): boolean {
    const isEncryptedAsGiven = protocol === 'https:' || protocol === this.server.protocol;
    return isEncryptedAsGiven && this.trusted.some((own) => `.${hostname}`.endsWith(`.${own.hostname}`));
  }
}

/** The body of a successful answer in JSON, and otherwise undefined. */
export async function jsonOf(response: Response): Promise<unknown> {
  if (!response.ok) return undefined;
  if (response.headers.get('content-type')?.includes('json')) return parseExact(await response.text());
  await response.body?.cancel();
}
