import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../errors.ts';
import { parseExact } from '../../formats/json/exact.ts';
import { noSkips } from '../../input/stats.ts';
import { sortableId } from '../../tally/key.ts';
import type { CompactPost } from '../post.ts';
import { type MastodonEndpoints, mastodonEndpoints, mastodonGet, refusal } from './mastodon-api.ts';
import { type Connection, deleteWatch, keepConnected, type NetworkOptions } from './reconnect.ts';
import { type Following, readMessage, type Source } from './source.ts';

/** The most that a server gives. */
const PAGE_POSTS = 40;
/** A third of the default rate limit, 300 requests in five minutes. */
const POLL_MS = 3000;
const SAVED_IDS = 200;
const REMEMBERED_IDS = 20_000;

interface MastodonCursor {
  /** The greatest id counted. */
  id: string;
  /** The time given to the last post. */
  atMs: number;
  recentIds: string[];
}

function greaterId(a: string, b: string): string {
  return sortableId(a) > sortableId(b) ? a : b;
}

class Follower {
  private cursor: MastodonCursor | undefined;
  private readonly seen: Set<string>;
  private readonly note: ReturnType<typeof deleteWatch>;

  constructor(
    private readonly name: string,
    private readonly endpoints: MastodonEndpoints,
    private readonly options: NetworkOptions,
    private readonly following: Following,
  ) {
    this.cursor = following.cursor as MastodonCursor | undefined;
    this.seen = new Set(this.cursor?.recentIds);
    const remedy = endpoints.timeline ? `; to poll its timeline instead, give ${endpoints.timeline.href}` : '';
    this.note = deleteWatch(() => following.warn(`${name}: has sent only deletes so far${remedy}`));
  }

  async connect(connection: Connection): Promise<void> {
    const { stream, timeline } = this.endpoints;
    if (stream) {
      const response = await mastodonGet(stream, this.options.token, connection.signal);
      if (response.ok && response.headers.get('content-type')?.startsWith('text/event-stream'))
        return this.listen(response, connection);
      if (response.status === 401 || !timeline) throw refusal(stream, response, this.options);
      this.following.warn(`${this.name}: offers no such stream (${response.status}), so its timeline is polled`);
      this.endpoints.stream = undefined;
    }
    for (;;) {
      await this.catchUp(timeline!, connection);
      connection.heard();
      await sleep(this.options.pollMs ?? POLL_MS, undefined, { signal: connection.signal });
    }
  }

  private async listen(response: Response, connection: Connection): Promise<void> {
    const { createParser } = await import('eventsource-parser');
    const { timeline } = this.endpoints;
    connection.heard();
    // The stream is open first, so that it and the timeline leave no gap between them.
    if (this.cursor && timeline) {
      await this.catchUp(timeline, connection).catch((error) => {
        if (!(error instanceof InputError)) throw error;
        this.following.warn(`posts from the time without a connection are missing: ${error.message}`);
      });
    }
    const events: { event?: string; data: string }[] = [];
    const parser = createParser({ onEvent: (event) => events.push(event) });
    const decoder = new TextDecoder();
    for await (const chunk of response.body as unknown as AsyncIterable<Uint8Array>) {
      connection.heard();
      parser.feed(decoder.decode(chunk, { stream: true }));
      for (const { event, data } of events.splice(0)) {
        if (event === 'delete') this.note('delete');
        if (event === 'update') await this.count(data, () => undefined);
        else await this.following.deliver({ posts: [], skipped: { ...noSkips(), notice: 1 } });
      }
    }
  }

  /** Pages forward from the cursor. With none, it starts at the latest page. */
  private async catchUp(timeline: URL, { signal, heard }: Connection): Promise<void> {
    for (;;) {
      const fromId = this.cursor?.id;
      const url = new URL(timeline);
      url.searchParams.set('limit', String(PAGE_POSTS));
      if (fromId) url.searchParams.set('min_id', fromId);
      const response = await mastodonGet(url, this.options.token, signal);
      const isJson = response.ok && response.headers.get('content-type')?.includes('json');
      const page = isJson ? parseExact(await response.text()) : undefined;
      if (!Array.isArray(page)) throw refusal(timeline, response, this.options);
      heard();
      // When it would have arrived, as near as can be told. Timing a backlog by now would raise false alerts.
      const arrival = ({ timeMs = Infinity }: CompactPost) =>
        Math.min(Date.now(), Math.max(timeMs, this.cursor?.atMs ?? Infinity));
      for (const status of page.reverse()) await this.count(JSON.stringify(status), arrival);
      if (!fromId || this.cursor?.id === fromId) return;
      if (page.length < PAGE_POSTS && !this.endpoints.stream) return;
    }
  }

  private async count(status: string, timeOf: (post: CompactPost) => number | undefined): Promise<void> {
    const { posts, skipped } = readMessage(status, this.options.reading);
    const [post] = posts;
    if (!post) return this.following.deliver({ posts, skipped });
    if (this.seen.has(post.id)) return;
    this.note('post');
    if (this.seen.add(post.id).size > REMEMBERED_IDS) this.seen.delete(this.seen.values().next().value!);
    const timeMs = timeOf(post);
    this.cursor = {
      id: greaterId(post.id, this.cursor?.id ?? ''),
      atMs: timeMs ?? Date.now(),
      recentIds: [...(this.cursor?.recentIds.slice(1 - SAVED_IDS) ?? []), post.id],
    };
    await this.following.deliver({ posts: [{ ...post, timeMs }], cursor: this.cursor });
  }
}

/** A Mastodon server's stream, or its timeline where it has none. Posts are timed by their arrival. */
export function mastodonSource(given: URL, options: NetworkOptions): Source {
  const endpoints = mastodonEndpoints(given);
  const { origin, href } = (endpoints.stream ?? endpoints.timeline)!;
  return {
    name: href,
    isLive: true,
    follow(following) {
      const follower = new Follower(origin, { ...endpoints }, options, following);
      return keepConnected(origin, options, following, (connection) => follower.connect(connection));
    },
  };
}
