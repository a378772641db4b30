import { setTimeout as sleep } from 'node:timers/promises';
import { LINE_FEED } from '../../bytes/lines.ts';
import { codeOf, InputError } from '../../errors.ts';
import { listFolder } from '../../input/listing.ts';
import { OwnFiles, ownFilesWarning } from '../../input/own-files.ts';
import { asFolder } from '../../storage/location.ts';
import { readBytes } from '../../storage/objects.ts';
import type { StoredObject } from '../../storage/storage.ts';
import { Replay, type ReplayOptions } from './replay.ts';
import type { Following, Source } from './source.ts';

/** What editors, browsers and copying tools call a file that they are still writing. */
const DRAFT_NAME = /(?:\.(?:tmp|temp|part|partial|filepart|crdownload|download|swp|_COPYING_)|~)$/i;

export interface WatchOptions extends ReplayOptions {
  /** How long a file must stay unchanged. One that does not end in a line feed waits five times as long. */
  settleMs?: number;
  /** Where this stream itself writes. Its files there are passed over without a warning. */
  ownFolders?: readonly string[];
}

class Watcher {
  private readonly replay: Replay;
  private readonly ownFiles: OwnFiles;
  private hasWarnedOfOwnFiles = false;
  private sightings = new Map<string, { etag: string; sinceMs: number; isRefused?: boolean }>();

  constructor(
    private readonly folder: string,
    private readonly options: WatchOptions & { settleMs: number },
    private readonly following: Following,
  ) {
    this.replay = new Replay(options, following);
    this.ownFiles = new OwnFiles(options.storage);
  }

  async watch(): Promise<void> {
    await this.replay.resume().catch((error) => this.passOver(error));
    for (;;) {
      const files = await this.list().catch((error) => {
        // A subfolder vanished under the listing.
        if (codeOf(error) !== 'ENOENT') throw error;
      });
      if (files) await this.countSettled(files);
      await sleep(this.options.settleMs / 4, undefined, { signal: this.following.signal });
    }
  }

  private async list(): Promise<StoredObject[]> {
    const { files, own } = await listFolder(this.options.storage, this.folder, this.ownFiles);
    const unexpected = own
      .map(({ location }) => location)
      .filter((location) => !this.options.ownFolders?.some((folder) => location.startsWith(asFolder(folder))));
    if (unexpected.length > 0 && !this.hasWarnedOfOwnFiles) {
      this.following.warn(ownFilesWarning(unexpected));
      this.hasWarnedOfOwnFiles = true;
    }
    return files.filter(({ location }) => !DRAFT_NAME.test(location));
  }

  /** Forgets the files that are gone, and knows a counted file again under a new name. */
  private async followMoves(files: readonly StoredObject[]): Promise<void> {
    const present = new Set(files.map(({ location }) => location));
    const counted = { ...this.replay.cursor.counted };
    const gone = Object.values(counted).filter(({ location }) => !present.has(location));
    if (gone.length === 0) return;
    for (const old of gone) {
      delete counted[old.location];
      const moved = files.find(
        ({ location, size, modifiedMs }) => !counted[location] && size === old.size && modifiedMs === old.modifiedMs,
      );
      if (moved) counted[moved.location] = { ...old, location: moved.location };
    }
    this.replay.cursor = { counted };
    await this.following.deliver({ posts: [], cursor: this.replay.cursor });
  }

  private async countSettled(files: readonly StoredObject[]): Promise<void> {
    await this.followMoves(files);
    const nowMs = Date.now();
    const earlier = this.sightings;
    this.sightings = new Map();
    for (const file of files.filter((candidate) => !this.replay.isCounted(candidate))) {
      const last = earlier.get(file.location);
      const sighting = last?.etag === file.etag ? last : { etag: file.etag, sinceMs: nowMs };
      this.sightings.set(file.location, sighting);
      try {
        if (!sighting.isRefused && (await this.isSettled(file, nowMs - sighting.sinceMs)))
          await this.replay.play([file]);
      } catch (error) {
        this.passOver(error);
        sighting.isRefused = true;
      }
    }
  }

  private async isSettled({ location, size }: StoredObject, unchangedMs: number): Promise<boolean> {
    const { storage, settleMs } = this.options;
    if (unchangedMs < settleMs) return false;
    const [lastByte] = await readBytes(storage, location, { start: size - 1, end: size });
    return lastByte === LINE_FEED || unchangedMs >= 5 * settleMs;
  }

  private passOver(error: unknown): void {
    if (!(error instanceof InputError)) throw error;
    this.following.warn(`${error.message}; it is left out until it changes`);
    this.replay.cursor = { counted: this.replay.cursor.counted };
  }
}

/** Counts the files in a folder, and each one dropped into it later. */
export function folderSource(folder: string, { settleMs = 1000, ...options }: WatchOptions): Source {
  return {
    name: folder,
    isLive: true,
    follow: (following) => new Watcher(folder, { ...options, settleMs }, following).watch(),
  };
}
