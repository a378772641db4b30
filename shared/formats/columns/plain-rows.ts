import { TIME_CELL } from '../../text/plain-codes.ts';
import { deliverPlainPosts, plainPosts } from '../../text/plain-posts.ts';
import { addressOf, kernels, workspace } from '../../text/workspace.ts';
import type { RecordSink } from '../format.ts';
import type { OwnPlaces } from './asked-fields.ts';
import type { Layout } from './layout.ts';

/** In the order of the cells in `plain-codes.ts`. */
const ROLES = ['id', 'userId', 'handle', 'language', 'time', 'text'] as const;
/** No field of a plain post is made of these. */
const UNREAD_ROLES = ['userName', 'followers'];
const NO_COLUMN = -1;

/** Some rows whose cells lie in the workspace. Each method gives the address of two words, or of a double, for each row. */
export interface CellColumns {
  readonly length: number;
  spans(position: number): number | undefined;
  times(position: number): number | undefined;
}

/** Takes the rows of a table that hold plain posts. Its caller reads the others one at a time. */
export class PlainRows {
  /** Nothing if the layout has further roles, or a column that is more than a cell. */
  static of<R>(layout: Layout<R>, own: OwnPlaces | undefined, hasEntities: boolean): PlainRows | undefined {
    const used = Object.entries(layout).filter(([role, column]) => column && !UNREAD_ROLES.includes(role));
    const isPlain = used.every(([role, { position }]) => ROLES.some((each) => each === role) && position !== undefined);
    const positions = ROLES.map((role) => layout[role]?.position ?? NO_COLUMN);
    if (!isPlain || !layout.text || !own) return undefined;
    return new PlainRows([...positions, ...own.positions], own.names, Number(hasEntities));
  }

  private constructor(
    private readonly positions: readonly number[],
    private readonly ownNames: readonly string[],
    private readonly hasEntities: number,
  ) {}

  /** Call it for each block of a delimited text, since another table may have been read meanwhile. */
  beginRows(evidenceOfData: Uint16Array): void {
    plainPosts.locate(this.positions, this.ownNames);
    workspace.bytes.set(new Uint8Array(evidenceOfData.buffer), addressOf('PLAIN_EVIDENCE'));
  }

  /** Takes rows of a delimited text from an address on, and gives the address of the first that it leaves. */
  takeRows(start: number, end: number, width: number, maySpanLines: boolean, sink: RecordSink): number {
    return this.take(start, sink, (at, parts) =>
      kernels.takePlainRows(at, end, width, +maySpanLines, this.hasEntities, parts),
    );
  }

  /** Gives what does the same for the rows of columns, by their numbers, unless a column cannot give its cells so. */
  takerOf(columns: CellColumns, sink: RecordSink): ((row: number) => number) | undefined {
    const { positions } = this;
    // A column has room for only one of its two lists.
    if (positions.some((at, cell) => cell !== TIME_CELL && at !== NO_COLUMN && at === positions[TIME_CELL]))
      return undefined;
    const places = positions.map((at, cell) =>
      at === NO_COLUMN ? at : columns[cell === TIME_CELL ? 'times' : 'spans'](at),
    );
    if (!places.every((place) => place !== undefined)) return undefined;
    plainPosts.locate(places, this.ownNames);
    const takeFrom = (row: number, parts: number) =>
      kernels.takePlainCells(row, columns.length, this.hasEntities, parts);
    return (row) => this.take(row, sink, takeFrom);
  }

  private take(first: number, sink: RecordSink, takeFrom: (place: number, parts: number) => number): number {
    const parts = sink.plainParts!;
    let place = takeFrom(first, parts);
    while (plainPosts.isFull) {
      deliverPlainPosts(sink);
      place = takeFrom(place, parts);
    }
    return place;
  }
}
