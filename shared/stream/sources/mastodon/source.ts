import type { EventSourceMessage } from 'eventsource-parser';
import { InputError } from '../../../errors.ts';
import { noSkips } from '../../../input/stats.ts';
import { ArrivalWatch } from '../arrival-watch.ts';
import { type Connection, keepConnected, type NetworkOptions } from '../reconnect.ts';
import { type Following, readMessage, type Source } from '../source.ts';
import { CatchUp } from './catch-up.ts';
import { MastodonClient } from './client.ts';
import { type MastodonEndpoints, mastodonEndpoints } from './endpoints.ts';
import { type Instance, readInstance } from './instance.ts';
import { Ledger, type MastodonCursor } from './ledger.ts';
import { Timeline } from './timeline.ts';

/** This takes 180 of the 300 pages that a server allows in 15 minutes. */
const POLL_MS = 5000;
/** A stream that is missing is tried again after 1, 2, 4 and at most this many polls. */
const MAX_POLLS_BETWEEN_TRIES = 128;

const BEHIND = 'has more posts waiting than its rate limit lets through, so the counts fall behind until it is quieter';

async function eventsOf(response: Response, { heard }: Connection): Promise<AsyncIterable<EventSourceMessage>> {
  const { createParser } = await import('eventsource-parser');
  const events: EventSourceMessage[] = [];
  const parser = createParser({ onEvent: (event) => events.push(event) });
  const decoder = new TextDecoder();
  return (async function* () {
    for await (const chunk of response.body as unknown as AsyncIterable<Uint8Array>) {
      heard();
      parser.feed(decoder.decode(chunk, { stream: true }));
      yield* events.splice(0);
    }
  })();
}

class MastodonFollower {
  private readonly client: MastodonClient;
  private readonly ledger: Ledger;
  private readonly timeline: Timeline;
  private instance: Instance = {};
  private isBehind = false;

  constructor(
    private readonly server: URL,
    private readonly endpoints: MastodonEndpoints,
    private readonly options: NetworkOptions,
    private readonly following: Following,
    private readonly arrivals: ArrivalWatch,
  ) {
    this.client = new MastodonClient(server, options);
    this.ledger = new Ledger(following.cursor as MastodonCursor | undefined);
    this.timeline = new Timeline(endpoints.timeline, this.client, this.ledger, options, following);
  }

  async connect(connection: Connection): Promise<void> {
    const { stream, timeline } = this.endpoints;
    const { streamingHost } = await this.learnAboutServer(connection.signal);
    if (!stream) return this.poll(Infinity, connection);
    const address = new URL(stream.pathname + stream.search, streamingHost ?? stream);
    for (let polls = 1; ; polls = Math.min(2 * polls, MAX_POLLS_BETWEEN_TRIES)) {
      const response = await this.client.get(address, connection.signal);
      if (response.ok && response.headers.get('content-type')?.startsWith('text/event-stream'))
        return this.listen(response, connection);
      if (response.ok) await response.body?.cancel();
      if (response.status === 401 || !timeline) throw this.client.refusal(address, response);
      if (polls === 1) this.following.warn(`offers no such stream (${response.status}), so its timeline is polled`);
      await this.poll(polls, connection);
    }
  }

  private async learnAboutServer(signal: AbortSignal): Promise<Instance> {
    const known = this.instance;
    // The stream may work though this request fails, and a server may change. So it is made for every connection.
    this.instance = (await readInstance(this.client, this.endpoints, signal).catch(() => undefined)) ?? known;
    const { streamingHost, disabled } = this.instance;
    if (streamingHost) this.client.trust(streamingHost);
    if (disabled === known.disabled) return this.instance;
    const allOff = 'has switched this timeline off for everyone but the accounts that it allows to view feeds';
    if (disabled === 'all' && !this.options.token) throw new InputError(`${this.server.origin}: ${allOff}`);
    if (disabled) this.following.warn(disabled === 'all' ? allOff : `leaves ${disabled} posts out of this timeline`);
    return this.instance;
  }

  private async poll(times: number, { signal, heard, rest }: Connection): Promise<void> {
    for (let done = 0; done < times; ) {
      const hasMore = await this.timeline.poll(signal);
      heard();
      if (!hasMore) done++;
      const isBehind = hasMore && (this.isBehind || this.client.pauseMs > 0);
      if (isBehind && !this.isBehind) this.following.warn(BEHIND);
      this.isBehind = isBehind;
      await rest(Math.max(this.client.pauseMs, hasMore ? 0 : (this.options.pollMs ?? POLL_MS)));
    }
  }

  private async listen(response: Response, connection: Connection): Promise<void> {
    connection.heard();
    const events = await eventsOf(response, connection);
    const ended = new AbortController();
    const signal = AbortSignal.any([connection.signal, ended.signal]);
    // The stream is open before the timeline is read, so that nothing falls between the two.
    const catchUp = new CatchUp(this.client, this.timeline, this.ledger, this.following, signal);
    const caughtUp = catchUp.start();
    // Its failure is thrown below.
    caughtUp.catch(() => {});
    try {
      for await (const { event, data } of events) {
        if (event === 'delete') this.arrivals.delete();
        const message = event === 'update' ? readMessage(data, this.options.reading, Date.now()) : undefined;
        if (message?.posts[0]) await catchUp.add(message.posts[0]);
        else await this.following.deliver(message ?? { posts: [], skipped: { ...noSkips(), notice: 1 } });
      }
    } finally {
      await caughtUp.finally(() => ended.abort());
      await catchUp.settled();
    }
  }
}

/** A Mastodon server's stream, or its timeline where it has none. Posts are timed by their arrival. */
export function mastodonSource(given: URL, options: NetworkOptions): Source {
  const endpoints = mastodonEndpoints(given);
  const { stream, timeline } = endpoints;
  const server = (stream ?? timeline)!;
  const remedy =
    stream && timeline ? `to poll its timeline instead, give ${timeline.href}` : 'it may be quiet, or switched off';
  return {
    name: server.href,
    isLive: true,
    timeOf: (cursor) => (cursor as MastodonCursor).atMs,
    follow(following) {
      const arrivals = new ArrivalWatch(server.origin, remedy, options, following);
      const watched: Following = {
        ...following,
        warn: (message) => following.warn(`${server.origin}: ${message}`),
        deliver(batch) {
          if (batch.posts.length > 0) arrivals.post();
          return following.deliver(batch);
        },
      };
      const follower = new MastodonFollower(server, endpoints, options, watched, arrivals);
      return keepConnected(server.origin, options, following, (connection) => follower.connect(connection)).finally(
        () => arrivals.stop(),
      );
    },
  };
}
