import { workspace } from '../../text/workspace.ts';
import { type List, takeList } from './encodings.ts';
import { kernels } from './kernels.ts';
import type { Room } from './memory.ts';
import type { LeafType } from './types.ts';

const MAX_DIGITS = 20;

/** The most that `Values` takes of its room for each value. */
export function listedBytes({ form }: LeafType): number {
  return form === 'time' ? 8 : form === 'signed' || form === 'unsigned' ? 8 + MAX_DIGITS : 0;
}

/** The values of a page or of a dictionary. Each other form of them is made once, when it is first asked for. */
export class Values {
  private listed = 0;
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

  /** The address of each value's span as text, or of its double as a time. A null's comes before them. */
  get list(): number {
    this.listed ||= this.makeList();
    return this.listed;
  }

  private converted(index: number): unknown {
    const { address, size } = this.stored;
    const { bytes, words } = workspace;
    if (size) return this.type.read(bytes, address + index * size, address + (index + 1) * size);
    const span = (address >> 2) + index * 2;
    return this.type.read(bytes, words[span]!, words[span + 1]!);
  }

  private makeList(): number {
    const { length, room } = this;
    const { address, size } = this.stored;
    const { form, unitsPerMs } = this.type;
    const list = form === 'text' ? address : takeList(room, length);
    if (form === 'time') kernels.listTimes(address, size, unitsPerMs!, list, length);
    else if (form !== 'text')
      kernels.listDigits(address, size, Number(form === 'signed'), list, length, room.take(length * MAX_DIGITS));
    workspace.data.setFloat64(list - 8, form === 'time' ? Number.NaN : 0, true);
    return list;
  }
}
