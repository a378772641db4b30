import { MAX_SKEW_MS } from '../clock.ts';
import { ArrivalWatch } from './arrival-watch.ts';
import { askingForPosts, CursorTooOld, type JetstreamEvent, messages, parseEvent } from './jetstream-wire.ts';
import { digestOf, RecentPosts } from './recent-posts.ts';
import { type Connection, keepConnected, type NetworkOptions } from './reconnect.ts';
import { type Following, readMessage, type Source } from './source.ts';

/** A replay from exactly the last event's time is not promised to be gapless. */
const REWIND_US = 2_000_000;

/** A replay that starts this long after the cursor has skipped something. */
const GAP_US = 60_000_000;

/** After a crash, a server sends up to one block of 4,096 events again, with new times and sequence numbers. */
const REMEMBERED_POSTS = 4500;

interface JetstreamCursor {
  /** The time of the newest event that was counted. */
  timeUs: number;
  /** The last event that was read, on a server that numbers them. The number means nothing to another server. */
  last?: { sequence: number; timeUs: number };
  /** Set while a resume by time is still bringing events that were counted before. */
  isReplaying?: boolean;
  /** See `RecentPosts`. */
  seen?: string;
  /** What version 0.1 saved in place of `seen`: the time and digest of each post. */
  recent?: [number, string][];
}

class JetstreamFollower {
  private cursor: JetstreamCursor | undefined;
  private readonly recent: RecentPosts;

  constructor(
    private readonly address: URL,
    private readonly name: string,
    private readonly options: NetworkOptions,
    private readonly following: Following,
    private readonly arrivals: ArrivalWatch,
  ) {
    this.cursor = following.cursor as JetstreamCursor | undefined;
    const seen = this.cursor?.seen ?? this.cursor?.recent?.map(([, digest]) => digest).join('');
    this.recent = new RecentPosts(REMEMBERED_POSTS, seen);
  }

  async connect(connection: Connection): Promise<void> {
    if (this.cursor && !this.cursor.last) this.cursor = { ...this.cursor, isReplaying: true };
    try {
      await this.listen(connection);
    } catch (error) {
      if (!(error instanceof CursorTooOld) || !this.cursor?.last) throw error;
      // A server moves a time that is too old up to its oldest event, and refuses such a number.
      this.cursor = { ...this.cursor, last: undefined };
      throw new Error('no longer has the event at the cursor, so the stream resumes by time');
    }
  }

  private async listen(connection: Connection): Promise<void> {
    let isFirst = true;
    for await (const text of messages(this.resumingUrl(), this.name, connection)) {
      const event = parseEvent(text);
      const { timeUs, sequence } = event;
      if (event.error) throw new Error(event.error);
      if (event.info) this.following.warn(`${this.name}: ${event.info}`);
      // A cursor in the future would skip everything until then.
      if (timeUs === undefined || timeUs > (Date.now() + MAX_SKEW_MS) * 1000) {
        await this.following.deliver(readMessage(text, this.options.reading));
        continue;
      }
      if (isFirst) this.checkResume(sequence, timeUs);
      isFirst = false;
      await this.take(text, event, sequence, timeUs);
    }
  }

  /** A server that numbers its events replays up to an hour when it is given a time, so the number is preferred. */
  private resumingUrl(): URL {
    const { cursor } = this;
    const url = askingForPosts(this.address);
    if (cursor) url.searchParams.set('cursor', String(cursor.last?.sequence ?? cursor.timeUs - REWIND_US));
    return url;
  }

  /** Judges a connection's first event. It should be the last one that was read, or come soon after that one. */
  private checkResume(sequence: number | undefined, timeUs: number): void {
    const { cursor } = this;
    if (!cursor) return;
    const { last } = cursor;
    if (last && sequence === last.sequence && timeUs === last.timeUs) return;
    if (last && (sequence === undefined || sequence <= last.sequence || timeUs < last.timeUs - REWIND_US)) {
      this.cursor = { ...cursor, last: undefined };
      throw new Error('another server now answers at this address, so the stream resumes by time');
    }
    const [from, to] = [cursor.timeUs, timeUs].map((us) => new Date(us / 1000).toISOString());
    if (timeUs > cursor.timeUs + GAP_US)
      this.following.warn(`${this.name}: replays nothing between ${from} and ${to}; posts from then may be missing`);
  }

  private async take(text: string, event: JetstreamEvent, sequence: number | undefined, timeUs: number): Promise<void> {
    const before = this.cursor ?? { timeUs };
    if (sequence !== undefined && sequence === before.last?.sequence) return;
    const isReplaying = before.isReplaying && timeUs <= before.timeUs;
    const isCounted = isReplaying && timeUs < before.timeUs - REWIND_US;
    const { posts, skipped } = isCounted ? { posts: [], skipped: undefined } : readMessage(text, this.options.reading);
    const { did, commit } = event;
    const isNewPost = posts.length > 0 && this.recent.add(digestOf(`${did}/${commit?.collection}/${commit?.rkey}`));
    if (isNewPost) this.arrivals.post();
    else if (commit?.operation === 'delete' && !isReplaying) this.arrivals.delete();

    // The cursor moves past discarded events too, or a collector that lives for a minute might never get through them.
    this.cursor = {
      timeUs: Math.max(timeUs, before.timeUs),
      last: sequence === undefined ? undefined : { sequence, timeUs },
      isReplaying: isReplaying || undefined,
      seen: this.recent.saved,
    };
    await this.following.deliver({
      posts: isNewPost ? posts : [],
      skipped: isReplaying ? undefined : skipped,
      cursor: this.cursor,
    });
  }
}

/** Bluesky's Jetstream, from the address's own `cursor` or else from now. */
export function jetstreamSource(given: URL, options: NetworkOptions): Source {
  const address = new URL(given);
  if (address.pathname === '/') address.pathname = '/subscribe';
  const name = address.origin + address.pathname;
  return {
    // The name holds the host, so a saved cursor is never given to another one.
    name: address.href,
    isLive: true,
    timeOf: (cursor) => (cursor as JetstreamCursor).timeUs / 1000,
    follow(following) {
      const arrivals = new ArrivalWatch(name, 'check the collections and DIDs in its address', options, following);
      const follower = new JetstreamFollower(address, name, options, following, arrivals);
      return keepConnected(name, options, following, (connection) => follower.connect(connection)).finally(() =>
        arrivals.stop(),
      );
    },
  };
}
