import { InputError, UsageError } from '../../errors.ts';
import { BusyError, type NetworkOptions } from './reconnect.ts';

export const MASTODON_TOKEN_VARIABLE = 'MASTODON_TOKEN';

const MAX_REDIRECTS = 3;
const MAX_PAUSE_MS = 300_000;

/** One timeline's two addresses. */
export interface MastodonEndpoints {
  /** Absent where polling was asked for. */
  stream?: URL;
  /** Absent where the stream has no timeline to match. */
  timeline?: URL;
}

function timelineOf(stream: URL): URL | undefined {
  const [kind, scope] = stream.pathname.split('/').slice(4);
  const query = (name: string) => encodeURIComponent(stream.searchParams.get(name) ?? '');
  const paths = new Map([
    ['public', 'public'],
    ['hashtag', `tag/${query('tag')}`],
    ['list', `list/${query('list')}`],
    ['user', scope ? undefined : 'home'],
  ]);
  const path = paths.get(kind ?? '');
  if (!path) return undefined;
  const timeline = new URL(`/api/v1/timelines/${path}`, stream);
  if (scope) timeline.searchParams.set(scope, 'true');
  if (stream.searchParams.has('only_media')) timeline.searchParams.set('only_media', query('only_media'));
  return timeline;
}

/** Takes a server, a hashtag's page, or an address of the streaming or timelines API. */
export function mastodonEndpoints(given: URL): MastodonEndpoints {
  const url = new URL(given.href.replace(/^ws/, 'http'));
  if (url.searchParams.has('access_token') || url.username)
    throw new UsageError(`${url.origin}: give the token in ${MASTODON_TOKEN_VARIABLE}, not in the address`);
  const path = url.pathname.replace(/\/$/, '');
  if (path.startsWith('/api/v1/timelines/')) return { timeline: url };
  const [, tag] = /^\/tags\/([^/]+)$/.exec(path) ?? [];
  if (tag) return mastodonEndpoints(new URL(`/api/v1/streaming/hashtag?tag=${tag}`, url));
  if (path === '' || path === '/api/v1/streaming') {
    url.pathname = `/api/v1/streaming/${(url.searchParams.get('stream') ?? 'public').replaceAll(':', '/')}`;
    url.searchParams.delete('stream');
  } else if (path === '/public' || path === '/public/local') {
    url.pathname = `/api/v1/streaming${path}`;
  } else if (!path.startsWith('/api/v1/streaming/')) {
    throw new UsageError(
      `${url.href}: give a Mastodon server as https://HOST, https://HOST/tags/NAME or an address of its API, or Jetstream as wss://HOST/subscribe`,
    );
  }
  return { stream: url, timeline: timelineOf(url) };
}

function pauseAskedMs({ headers }: Response): number {
  const untilMs = Date.parse(headers.get('x-ratelimit-reset') ?? '');
  return Math.min(MAX_PAUSE_MS, Number(headers.get('retry-after')) * 1000 || untilMs - Date.now() || 0);
}

/** Throws for a fault that may pass. Any other answer is the caller's to judge. */
export async function mastodonGet(address: URL, token: string | undefined, signal: AbortSignal): Promise<Response> {
  for (let url = address, redirects = 0; ; redirects++) {
    // Servers send streams to a host of their own, and fetch would drop the token on the way.
    const isOwnHost = `.${url.hostname}`.endsWith(`.${address.hostname}`) && url.protocol === address.protocol;
    const headers = { 'user-agent': 'tallybird', ...(token && isOwnHost && { authorization: `Bearer ${token}` }) };
    const response = await fetch(url, { headers, signal, redirect: 'manual' });
    if (response.ok) return response;
    await response.body?.cancel();
    if (response.status === 429) throw new BusyError('answered 429, too many requests', pauseAskedMs(response));
    if (response.status >= 500 && response.status !== 501) throw new Error(`answered ${response.status}`);
    const next = response.headers.get('location');
    if (!next || redirects === MAX_REDIRECTS) return response;
    url = new URL(next.replace(/^ws/, 'http'), url);
  }
}

export function refusal(
  url: URL,
  { status }: Response,
  { token, tokenPlace = MASTODON_TOKEN_VARIABLE }: NetworkOptions,
): InputError {
  const where = url.origin + url.pathname;
  if (![401, 403, 422].includes(status))
    return new InputError(`${where}: answered ${status} with no timeline; is this a Mastodon server?`);
  const cause = token ? 'refused the token' : 'needs an access token';
  return new InputError(
    `${where}: ${cause} (${status}). Create one with the scope read:statuses at ${url.origin}/settings/applications and put it in ${tokenPlace}`,
  );
}
