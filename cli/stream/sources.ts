import { type Stats, statSync } from 'node:fs';
import { UsageError } from '../../shared/errors.ts';
import { listInputs } from '../../shared/input/listing.ts';
import { namedFields } from '../../shared/selection/field-presence.ts';
import { anyStorage as storage } from '../../shared/storage/any.ts';
import type { WindowRules } from '../../shared/stream/rules.ts';
import { folderSource } from '../../shared/stream/sources/folder.ts';
import { MASTODON_TOKEN_VARIABLE } from '../../shared/stream/sources/mastodon/endpoints.ts';
import { isJetstream, isNetworkAddress, networkSource, parseAddress } from '../../shared/stream/sources/network.ts';
import { pipeSource } from '../../shared/stream/sources/pipe.ts';
import { filesSource } from '../../shared/stream/sources/replay.ts';
import type { PostReading, Source } from '../../shared/stream/sources/source.ts';
import { absolute, STANDARD_INPUT } from '../local/locations.ts';
import { openPipe } from '../local/pipes.ts';
import type { ValidStreamOptions } from './options.ts';

function statOf(location: string): Stats | undefined {
  try {
    return statSync(location);
  } catch {
    // Whatever is wrong with the path, the listing names it.
    return undefined;
  }
}

function mastodonToken(addresses: readonly string[]): string | undefined {
  const token = process.env[MASTODON_TOKEN_VARIABLE]?.trim() || undefined;
  const servers = new Set(addresses.map(parseAddress).flatMap((url) => (isJetstream(url) ? [] : [url.host])));
  if (token && servers.size > 1)
    throw new UsageError(`${MASTODON_TOKEN_VARIABLE} is for one server, and would be sent to ${servers.size}`);
  return token;
}

/** One source for all the files, and one for each folder, pipe and server. */
export async function openSources(
  options: ValidStreamOptions,
  rules: WindowRules,
  forRequest: PostReading,
  warn: (message: string) => void,
): Promise<Source[]> {
  const locations = new Set(options.sources.map((given) => (isNetworkAddress(given) ? given : absolute(given))));
  const token = mastodonToken([...locations].filter(isNetworkAddress));
  const ownFolders = [options.output, options.state].flatMap((folder) => (folder ? [absolute(folder)] : []));
  if (
    options.timezone &&
    !options.from &&
    !options.to &&
    !namedFields(options).some((name) => ['hour', 'weekday'].includes(name))
  )
    warn('--timezone has no effect without --from or --to: windows are always in UTC');
  const reading = { ...options, ...forRequest };
  const sources: Source[] = [];
  const replayed: string[] = [];
  for (const location of locations) {
    const stats = statOf(location);
    if (isNetworkAddress(location)) sources.push(networkSource(location, { reading, token }));
    else if (location === STANDARD_INPUT || location === '/dev/stdin')
      sources.push(pipeSource('standard input', () => process.stdin, reading));
    else if (!stats || stats.isFile()) replayed.push(location);
    else if (!stats.isDirectory()) sources.push(pipeSource(location, () => openPipe(location), reading));
    else if (ownFolders.includes(location))
      throw new UsageError(`${location}: cannot be both watched and written to; give a folder inside it`);
    else sources.push(folderSource(location, { storage, reading, ownFolders }));
  }
  const distinct = [...new Map(sources.map((source) => [source.name, source])).values()];
  if (replayed.length === 0) {
    if (options.speed) throw new UsageError('--speed paces the replay of files, and no file is given');
    return distinct;
  }
  const { objects, warnings } = await listInputs(storage, replayed);
  for (const warning of warnings) warn(warning);
  const pace = options.speed ? { speed: options.speed, maxGapMs: rules.windowMs + rules.slideMs } : undefined;
  return [filesSource(objects, { storage, reading, pace }), ...distinct];
}
