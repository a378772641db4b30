import { UsageError } from '../../errors.ts';
import { jetstreamSource } from './jetstream.ts';
import { mastodonSource } from './mastodon/source.ts';
import type { NetworkOptions } from './reconnect.ts';
import type { Source } from './source.ts';

export function isNetworkAddress(location: string): boolean {
  return /^(?:https?|wss?):\/\//.test(location);
}

export function isJetstream(url: URL): boolean {
  return url.protocol.startsWith('ws') && !url.pathname.startsWith('/api/v1/streaming');
}

export function parseAddress(address: string): URL {
  if (!isNetworkAddress(address) || !URL.canParse(address))
    throw new UsageError(`${address}: is no address of a Mastodon server (https://) or of Jetstream (wss://)`);
  return new URL(address);
}

export function networkSource(address: string, options: NetworkOptions): Source {
  const url = parseAddress(address);
  return isJetstream(url) ? jetstreamSource(url, options) : mastodonSource(url, options);
}
