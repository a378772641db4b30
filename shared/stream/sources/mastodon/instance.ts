import { jsonOf, type MastodonClient } from './client.ts';
import type { MastodonEndpoints } from './endpoints.ts';

type Scope = 'local' | 'remote';

interface InstanceEntity {
  configuration?: {
    urls?: { streaming?: string };
    /** Since Mastodon 4.5. Each value is `public`, `authenticated` or `disabled`. */
    timelines_access?: Partial<Record<'live_feeds' | 'hashtag_feeds', Partial<Record<Scope, string>>>>;
  };
}

/** What a server says of itself. One that says nothing is taken to stream from its own host and to hide nothing. */
export interface Instance {
  streamingHost?: URL;
  /** Whose posts the chosen timeline leaves out. It then answers as if they did not exist. */
  disabled?: Scope | 'all';
}

function disabledScope({ configuration }: InstanceEntity, timeline: URL): Instance['disabled'] {
  const [kind] = timeline.pathname.split('/').slice(4);
  const feeds = configuration?.timelines_access;
  const access = kind === 'public' ? feeds?.live_feeds : kind === 'tag' ? feeds?.hashtag_feeds : undefined;
  const scopes: Scope[] = ['local', 'remote'];
  const named = scopes.filter((scope) => /^(?:true|1)$/.test(timeline.searchParams.get(scope) ?? ''));
  const wanted = named.length === 1 ? named : scopes;
  const disabled = wanted.filter((scope) => access?.[scope] === 'disabled');
  return disabled.length === wanted.length ? 'all' : disabled[0];
}

export async function readInstance(
  client: MastodonClient,
  { stream, timeline }: MastodonEndpoints,
  signal: AbortSignal,
): Promise<Instance | undefined> {
  const response = await client.get(new URL('/api/v2/instance', stream ?? timeline), signal);
  const entity = (await jsonOf(response)) as InstanceEntity | undefined;
  if (!entity) return undefined;
  const streaming = String(entity.configuration?.urls?.streaming).replace(/^ws/, 'http');
  return {
    streamingHost: /^https?:/.test(streaming) && URL.canParse(streaming) ? new URL(streaming) : undefined,
    disabled: timeline && disabledScope(entity, timeline),
  };
}
