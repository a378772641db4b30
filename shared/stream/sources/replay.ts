import { createHash } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { InputError } from '../../errors.ts';
import { readCompanions, withCompanions } from '../../input/companions.ts';
import { noSkips, type SkipCounts } from '../../input/stats.ts';
import { SKIP_KINDS } from '../../records.ts';
import type { Storage, StoredObject } from '../../storage/storage.ts';
import type { CompactPost } from '../post.ts';
import { type Pace, Pacer } from './pace.ts';
import { NoPostsError, readPosts } from './read-posts.ts';
import type { Following, PostReading, Source } from './source.ts';
import { TimeSorter } from './time-sorter.ts';

const BATCH_POSTS = 1000;

/** A file as it was when it was counted. */
interface CountedFile extends StoredObject {
  /** Of its bytes, to tell a file that was touched or added to from one that was replaced. */
  digest: string;
  posts: number;
  skipped: SkipCounts;
}

export interface ReplayCursor {
  counted: Record<string, CountedFile>;
  /** The files being replayed together, and how many of their posts, in order of time, are delivered. */
  current?: { files: CountedFile[]; delivered: number };
}

export interface ReplayOptions {
  storage: Storage;
  reading: PostReading;
  pace?: Pace;
}

/** Delivers the posts of files in order of time, each once however often it is interrupted or asked again. */
export class Replay {
  cursor: ReplayCursor;

  constructor(
    private readonly options: ReplayOptions,
    private readonly following: Following,
  ) {
    this.cursor = (following.cursor as ReplayCursor | undefined) ?? { counted: {} };
  }

  isCounted({ location, etag }: StoredObject): boolean {
    return this.cursor.counted[location]?.etag === etag;
  }

  /** Finishes what an earlier run left half done. */
  async resume(): Promise<void> {
    const { current } = this.cursor;
    if (!current) return;
    const files: StoredObject[] = [];
    for (const file of current.files) {
      const now = await this.options.storage.stat(file.location);
      if (!now || !(await this.startsAs(now, file)))
        throw new InputError(`${file.location}: changed or vanished when partly counted; restore it to resume`);
      files.push({ ...now, size: file.size, etag: now.size === file.size ? now.etag : file.etag });
    }
    await this.play(files, { alreadyDelivered: current.delivered });
  }

  /** Reads all the files before it delivers a post, so one that cannot be read counts for nothing. */
  async play(files: readonly StoredObject[], { alreadyDelivered = 0, hasCounted = false } = {}): Promise<void> {
    const sorter = new TimeSorter();
    try {
      const news = { skipped: noSkips(), reordered: 0 };
      const read: CountedFile[] = [];
      for (const file of files) {
        try {
          read.push(await this.read(file, sorter, news));
        } catch (error) {
          const isLastHope = read.length === 0 && !hasCounted && file === files.at(-1);
          if (!(error instanceof NoPostsError) || isLastHope) throw error;
          this.following.warn(`${error.message}; passed over`);
        }
      }
      await this.deliverSorted(sorter, read, alreadyDelivered);
      const counted = { ...this.cursor.counted, ...Object.fromEntries(read.map((file) => [file.location, file])) };
      this.cursor = { counted };
      await this.following.deliver({ posts: [], ...news, cursor: this.cursor });
    } finally {
      sorter.close();
    }
  }

  private async startsAs(file: StoredObject, earlier: CountedFile): Promise<boolean> {
    if (file.etag === earlier.etag) return true;
    const hash = createHash('sha1');
    for await (const chunk of this.options.storage.read(file.location, { end: earlier.size, borrow: true }))
      hash.update(chunk);
    return hash.digest('base64') === earlier.digest;
  }

  private async read(
    file: StoredObject,
    sorter: TimeSorter,
    news: { skipped: SkipCounts; reordered: number },
  ): Promise<CountedFile> {
    const { storage, reading } = this.options;
    const { warn, signal } = this.following;
    const earlier = this.cursor.counted[file.location];
    const known = earlier && (await this.startsAs(file, earlier)) ? earlier : { posts: 0, skipped: noSkips() };
    const hash = createHash('sha1');
    const skipped = noSkips();
    let posts = 0;
    let bytes = 0;
    let previousMs = -Infinity;
    async function* chunks() {
      if (bytes === file.size) return;
      for await (const chunk of storage.read(file.location, { start: bytes, end: file.size, borrow: true })) {
        hash.update(chunk);
        bytes += chunk.length;
        yield chunk;
      }
    }
    // A file that is resumed comes from the cursor and not from a listing, so its companions are looked up here.
    const [accompanied = file] = await withCompanions(storage, [file]);
    await readPosts(file.location, chunks(), {
      surroundings: { companions: await readCompanions(storage, accompanied) },
      options: reading,
      warn,
      async take(batch) {
        for (const kind of SKIP_KINDS) skipped[kind] += batch.skipped[kind];
        for (const post of batch.posts) {
          if (posts++ < known.posts) continue;
          if (post.timeMs !== undefined && post.timeMs < previousMs) news.reordered++;
          previousMs = post.timeMs ?? previousMs;
          sorter.add(post);
        }
        // Local files are read without a pause in which Ctrl-C would be heard.
        await nextTurn(undefined, { signal });
      },
    });
    // An archive's reader may stop before the last byte, and the digest needs them all.
    for await (const _ of chunks());
    for (const kind of SKIP_KINDS) news.skipped[kind] += Math.max(0, skipped[kind] - known.skipped[kind]);
    return { ...file, digest: hash.digest('base64'), posts, skipped };
  }

  private async deliverSorted(sorter: TimeSorter, files: CountedFile[], alreadyDelivered: number): Promise<void> {
    const { following } = this;
    const pacer = this.options.pace && new Pacer(this.options.pace);
    let posts: CompactPost[] = [];
    let delivered = 0;
    const flush = async () => {
      if (posts.length === 0) return;
      await following.deliver({ posts, cursor: { ...this.cursor, current: { files, delivered } } });
      posts = [];
      await nextTurn();
    };
    for (const post of sorter.sorted()) {
      if (delivered >= alreadyDelivered) {
        if (pacer?.isAhead(post.timeMs)) {
          await flush();
          await pacer.reach(post.timeMs, following);
        }
        posts.push(post);
      }
      delivered++;
      if (posts.length === BATCH_POSTS) await flush();
    }
    await flush();
  }
}

export function filesSource(files: readonly StoredObject[], options: ReplayOptions): Source {
  return {
    name: 'files',
    isLive: false,
    async follow(following) {
      const replay = new Replay(options, following);
      await replay.resume();
      const fresh = files.filter((file) => !replay.isCounted(file));
      await replay.play(fresh, { hasCounted: fresh.length < files.length });
    },
  };
}
