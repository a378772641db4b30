import { workspace } from '../../text/workspace.ts';
import { type List, takeList } from './encodings.ts';
import { kernels } from './kernels.ts';
import type { Room } from './memory.ts';
import type { LeafType } from './types.ts';

const MAX_DIGITS = 20;

/** The most that `Values` takes of its room for each value. */
export function listedBytes({ form }: LeafType): number {
  return form === 'time' || form === 'text' ? 8 : form === 'signed' || form === 'unsigned' ? 8 + MAX_DIGITS : 0;
}

/** The values of a page or of a dictionary. Each other form of them is made once, when it is first asked for. */
export class Values {
  private spanList = 0;
  private timeList = 0;
  private readonly cells: unknown[] | undefined;

  constructor(
    private readonly stored: List,
    readonly length: number,
    private readonly type: LeafType,
    private readonly room: Room,
    keepsCells: boolean,
  ) {
    this.cells = keepsCells ? new Array(length) : undefined;
  }

  /** An index of -1 stands for a null. */
  cell(index: number): unknown {
    if (index < 0) return null;
    if (!this.cells) return this.converted(index);
    this.cells[index] ??= this.converted(index);
    return this.cells[index];
  }

  /** The address of each value's span as text. A null's comes before them. */
  get spans(): number {
    this.spanList ||= this.listSpans();
    return this.spanList;
  }

  /** The same for its double as a time. */
  get times(): number {
    this.timeList ||= this.listTimes();
    return this.timeList;
  }

  private converted(index: number): unknown {
    const { address, size } = this.stored;
    const { bytes, words } = workspace;
    if (size) return this.type.read(bytes, address + index * size, address + (index + 1) * size);
    const span = (address >> 2) + index * 2;
    return this.type.read(bytes, words[span]!, words[span + 1]!);
  }

  private listSpans(): number {
    const { length, room } = this;
    const { address, size } = this.stored;
    const { form } = this.type;
    const list = form === 'text' ? address : takeList(room, length);
    if (form !== 'text')
      kernels.listDigits(address, size, Number(form === 'signed'), list, length, room.take(length * MAX_DIGITS));
    workspace.data.setFloat64(list - 8, 0, true);
    return list;
  }

  private listTimes(): number {
    const { length, type } = this;
    const { address, size } = this.stored;
    const list = takeList(this.room, length);
    if (type.form === 'text') kernels.listWrittenTimes(address, list, length);
    else kernels.listTimes(address, size, type.unitsPerMs!, list, length);
    workspace.data.setFloat64(list - 8, Number.NaN, true);
    return list;
  }
}
