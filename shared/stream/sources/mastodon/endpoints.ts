import { UsageError } from '../../../errors.ts';

export const MASTODON_TOKEN_VARIABLE = 'MASTODON_TOKEN';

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
