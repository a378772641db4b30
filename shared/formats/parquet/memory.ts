import { MAX_PARQUET_PAGES_BYTES } from '../../bytes/limits.ts';
import { MIB } from '../../text/quantities.ts';
import { BLOCK, PADDING_BYTES, type Tenant, workspace } from '../../text/workspace.ts';
import { TooLargeError } from './faults.ts';

/** Room for the padding of all the parts of one page. */
const SLACK_BYTES = 16 * PADDING_BYTES;

const aligned = (bytes: number) => Math.ceil(bytes / 8) * 8;

/** A range of the workspace for stored pages, or for one that is decoded. It is handed out in parts. What is never touched costs nothing. */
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

/** The rooms of all row groups that this thread is reading. They lie in the workspace's block. */
class Rooms implements Tenant {
  /** In the order of their addresses. */
  private readonly all: Room[] = [];
  private isIn = false;

  add(length: number, cost: number): Room {
    const { all } = this;
    let start = aligned(BLOCK);
    let at = 0;
    while (at < all.length && all[at]!.start < start + length) start = all[at++]!.end;
    workspace.makeRoom(start + length - BLOCK, this);
    all.splice(at, 0, new Room(start, start + length, cost));
    return all[at]!;
  }

  remove(room: Room): void {
    this.all.splice(this.all.indexOf(room), 1);
  }

  moveIn(): void {
    if (this.isIn) return;
    workspace.makeRoom(0, this);
    for (const room of this.all) {
      room.saved?.copy(workspace.bytes, room.start);
      room.saved = undefined;
    }
    this.isIn = true;
  }

  moveOut(): void {
    for (const room of this.all) room.saved ??= Buffer.from(workspace.bytes.subarray(room.start, room.used));
    this.isIn = false;
  }
}

const rooms = new Rooms();

/** Call it after an `await`, before a room is used. */
export function moveIn(): void {
  rooms.moveIn();
}

/**
 * The pages in hand of one row group. A room is found when its page is fetched, since the workspace must not grow
 * while a row is read: that would detach the views that its readers hold.
 */
export class PageMemory {
  private readonly own = new Set<Room>();
  private cost = 0;

  /** `cost` differs where memory outside the room goes with it, or where some of the room is only read ahead. */
  allocate(bytes: number, label: string, cost = bytes): Room {
    if (this.cost + cost > MAX_PARQUET_PAGES_BYTES)
      throw new TooLargeError(
        `has Parquet pages that need more than the limit of ${MAX_PARQUET_PAGES_BYTES / MIB} MiB of memory, in ${label}; write it with smaller row groups`,
      );
    const room = rooms.add(aligned(bytes) + SLACK_BYTES, cost);
    this.own.add(room);
    this.cost += cost;
    return room;
  }

  free(room: Room): void {
    this.own.delete(room);
    this.cost -= room.cost;
    rooms.remove(room);
  }

  freeAll(): void {
    for (const room of this.own) this.free(room);
  }
}
