import { MAX_PARQUET_PAGES_BYTES } from '../../bytes/limits.ts';
import { MIB } from '../../text/quantities.ts';
import { BLOCK, PADDING_BYTES, type Tenant, workspace } from '../../text/workspace.ts';
import { TooLargeError } from './faults.ts';

/** Room for the padding of all the parts of one page. */
const SLACK_BYTES = 16 * PADDING_BYTES;

const aligned = (bytes: number) => Math.ceil(bytes / 8) * 8;

/** A range of the workspace for one page, which is handed out in parts. What is never touched costs nothing. */
export class Room {
  used: number;
  /** Its bytes, while another reader has the workspace. */
  saved: Buffer | undefined;

  constructor(
    readonly start: number,
    readonly end: number,
    /** What counts against the limit. */
    readonly cost: number,
  ) {
    this.used = start;
  }

  take(bytes: number): number {
    const start = this.used;
    this.used += aligned(bytes) + PADDING_BYTES;
    if (this.used > this.end) throw new RangeError('a page needs more memory than its header says');
    return start;
  }
}

/**
 * The pages in hand of one row group, which lie in the workspace's block. A room is found when its page is fetched,
 * since the workspace must not grow while a row is read: that would detach the views that its readers hold.
 */
export class PageMemory implements Tenant {
  /** In the order of their addresses. */
  private readonly rooms: Room[] = [];
  private scratchBytes = 0;
  private isIn = false;

  /** The page's stored bytes and its cells are held outside its room, but count too. */
  allocate(bytes: number, label: string, storedBytes = 0, cellBytes = 0): Room {
    const { rooms } = this;
    const cost = bytes + storedBytes + cellBytes;
    if (rooms.reduce((sum, room) => sum + room.cost, cost) > MAX_PARQUET_PAGES_BYTES)
      throw new TooLargeError(
        `has Parquet pages that need more than the limit of ${MAX_PARQUET_PAGES_BYTES / MIB} MiB of memory, in ${label}; write it with smaller row groups`,
      );
    const length = aligned(bytes) + SLACK_BYTES;
    let start = aligned(BLOCK);
    let at = 0;
    while (at < rooms.length && rooms[at]!.start < start + length) start = rooms[at++]!.end;
    rooms.splice(at, 0, new Room(start, start + length, cost));
    this.scratchBytes = Math.max(this.scratchBytes, storedBytes);
    this.makeRoom();
    return rooms[at]!;
  }

  free(room: Room): void {
    this.rooms.splice(this.rooms.indexOf(room), 1);
  }

  freeAll(): void {
    this.rooms.length = 0;
  }

  /** Where the stored bytes of any one page fit, while it is unpacked. */
  get scratch(): number {
    return this.rooms.at(-1)?.end ?? BLOCK;
  }

  /** Call it after an `await`, before a room is used. */
  moveIn(): void {
    if (this.isIn) return;
    this.makeRoom();
    for (const room of this.rooms) {
      room.saved?.copy(workspace.bytes, room.start);
      room.saved = undefined;
    }
    this.isIn = true;
  }

  moveOut(): void {
    for (const room of this.rooms) room.saved ??= Buffer.from(workspace.bytes.subarray(room.start, room.used));
    this.isIn = false;
  }

  private makeRoom(): void {
    workspace.makeRoom(this.scratch + this.scratchBytes - BLOCK, this);
  }
}
