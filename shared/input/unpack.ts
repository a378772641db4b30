import { type Chunks, discard, type Peeked } from '../bytes/chunks.ts';
import { skipAll } from '../bytes/containers/byte-reader.ts';
import { Expansion } from '../bytes/containers/expansion.ts';
import type { Member } from '../bytes/containers/member.ts';
import { type Archive, type ContainerName, containerOf, loadContainer } from '../bytes/containers/registry.ts';
import { MAX_CONTAINER_DEPTH } from '../bytes/limits.ts';
import { InputError } from '../errors.ts';
import { plural } from '../text/quantities.ts';
import { type AccompaniedMember, membersWithCompanions } from './companions.ts';
import { giveUp, maySkip, withFileName } from './faults.ts';
import { isIgnoredPath } from './ignored-files.ts';
import { otherBinaryKind } from './other-kinds.ts';
import { isParquet, readParquet } from './parquet-file.ts';
import { peekAtFile } from './peek.ts';
import { readPlainFile } from './plain-file.ts';
import type { Reading } from './sink.ts';
import { isSqlite, readSqlite } from './sqlite-file.ts';

/** An X archive holds thousands of pictures, which would crowd out every other warning. */
const MAX_NAMED_MEMBERS = 5;

const NO_FILES = 'is an archive without files';

/** What was left unread in one part of an archive. The parts are put together, so that cutting changes no warning. */
export interface Unread {
  /** The first few of `count` reasons. */
  reasons: string[];
  count: number;
  hasFiles?: boolean;
  /** With `skipUnreadable`: the damage that ended the archive. */
  fault?: string;
}

function unnamedReasons(archive: string, count: number): string[] {
  const unnamed = count - MAX_NAMED_MEMBERS;
  return unnamed > 0 ? [`${archive}: holds ${plural(unnamed, 'more file')} of other kinds`] : [];
}

/** What reading the archive whole would have passed over. */
export function unreadReasons(archive: string, parts: readonly Unread[]): string[] {
  if (!parts.some(({ hasFiles, fault }) => hasFiles || fault)) return [`${archive}: ${NO_FILES}`];
  const count = parts.reduce((sum, part) => sum + part.count, 0);
  return [...parts.flatMap(({ reasons }) => reasons).slice(0, MAX_NAMED_MEMBERS), ...unnamedReasons(archive, count)];
}

/**
 * Opens the containers of one stored file, from the outside in, and reads each plain file that it finds.
 * `depth` counts the containers around the bytes in hand.
 */
export class Unpacker {
  private readonly expansion = new Expansion();
  private passedOver = 0;
  private report = (reason: string): unknown => this.stored.sink.passOver(reason);

  constructor(private readonly stored: Reading) {}

  async read(chunks: Chunks): Promise<void> {
    const { name } = this.stored;
    await this.readOrGiveUp(this.stored, chunks, 0);
    for (const reason of unnamedReasons(name, this.passedOver)) this.report(reason);
  }

  /** Reads some members that follow each other in the stored file. `goesOn` is false for the last such part. */
  async readPart(kind: 'tar' | 'zip', chunks: Chunks, goesOn: boolean): Promise<Unread> {
    const { name } = this.stored;
    const reasons: string[] = [];
    this.report = (reason) => reasons.push(reason);
    try {
      const archive = (await loadContainer(kind)) as Archive;
      const hasFiles = await this.readMembers(name, archive.members(this.expansion.stored(chunks), goesOn), 0);
      return { reasons, count: this.passedOver, hasFiles };
    } catch (error) {
      if (!(error instanceof InputError && maySkip(error, this.stored))) throw error;
      return { reasons, count: this.passedOver, fault: withFileName(error, name).message };
    } finally {
      await discard(chunks);
    }
  }

  /** With `skipUnreadable`, a fault costs only the rest of this file or member. */
  private async readOrGiveUp(reading: Reading, chunks: Chunks, depth: number): Promise<void> {
    const { name } = reading;
    try {
      await this.readLayer(reading, chunks, depth);
    } catch (cause) {
      if (!(cause instanceof InputError)) throw cause;
      const error = withFileName(cause, name, this.stored.name);
      const endsArchive = depth > 0 && this.expansion.isPastLimit;
      if (endsArchive || !maySkip(error, this.stored)) throw error;
      giveUp(this.stored.sink, name, error);
    }
  }

  private async readLayer(reading: Reading, chunks: Chunks, depth: number): Promise<void> {
    const { name } = reading;
    const file = await peekAtFile(chunks, reading);
    try {
      const otherKind = otherBinaryKind(name, file.head);
      if (otherKind) return this.passOver(name, `is ${otherKind}`);
      const container = containerOf(file.head);
      if (container) return await this.readContainer(container, name, file, depth);
      const readBinary = isParquet(file.head) ? readParquet : isSqlite(file.head) ? readSqlite : undefined;
      const whyUnread = await (readBinary ? readBinary(file.chunks, reading) : readPlainFile(file, reading));
      if (whyUnread) this.passOver(name, whyUnread);
    } finally {
      await discard(file.chunks);
    }
  }

  private async readContainer(kind: ContainerName, name: string, { chunks }: Peeked, depth: number): Promise<void> {
    if (depth === MAX_CONTAINER_DEPTH)
      throw new InputError(`is packed more than the limit of ${MAX_CONTAINER_DEPTH} levels deep`);
    this.stored.sink.opened?.(name, 'container', kind);
    const container = await loadContainer(kind);
    const packed = depth === 0 ? this.expansion.stored(chunks) : chunks;
    if ('decompress' in container)
      return this.readLayer(this.inside(name), this.expansion.unpacked(container.decompress(packed), depth), depth + 1);
    if (!(await this.readMembers(name, container.members(packed), depth))) this.passOver(name, NO_FILES);
  }

  /** Says whether there were any files. */
  private async readMembers(archive: string, members: AsyncIterable<Member>, depth: number): Promise<boolean> {
    let hasFiles = false;
    const onFull = () =>
      this.stored.sink.warn(
        `${archive}: is too large to pair all its posts with the files that complete them; unpack it first`,
      );
    for await (const member of membersWithCompanions(members, onFull))
      if (await this.readMember(archive, member, depth)) hasFiles = true;
    return hasFiles;
  }

  /** Returns false for a folder or a hidden file. */
  private async readMember(archive: string, member: AccompaniedMember, depth: number): Promise<boolean> {
    const { name, chunks, companions } = member;
    const reading = { ...this.inside(`${archive}/${name}`), companions };
    const isWanted = !name.endsWith('/') && !isIgnoredPath(name);
    if (isWanted) await this.readOrGiveUp(reading, this.expansion.unpacked(chunks, depth), depth + 1);
    // What is left unread has to be unpacked all the same, and so counts towards the limit.
    await skipAll(this.expansion.unpacked(chunks, depth));
    return isWanted;
  }

  private inside(name: string): Reading {
    return { name, options: this.stored.options, sink: this.stored.sink };
  }

  private passOver(name: string, why: string): void {
    if (++this.passedOver <= MAX_NAMED_MEMBERS) this.report(`${name}: ${why}`);
  }
}
