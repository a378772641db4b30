import type { Utf8 } from '../records.ts';
import { decoded } from './span.ts';
import { kernels, setAside } from './workspace.ts';

// Shared with assembly/memo.ts.
const SLOT_BYTES = 64;

/** Keeps a function's answers for short texts, by their bytes. A text that has come lately is then not even decoded. */
export class Memo<Answer> {
  private readonly table: number;
  private answers: (Answer | undefined)[] | undefined;

  /** Make one as a module loads. `slotCount` is a power of two. */
  constructor(
    private readonly slotCount: number,
    private readonly compute: (text: string) => Answer,
  ) {
    this.table = setAside(slotCount * SLOT_BYTES);
  }

  of(text: Utf8): Answer {
    const { start, end } = text;
    if (end - start >= SLOT_BYTES) return this.compute(decoded(text));
    this.answers ??= new Array(this.slotCount).fill(undefined);
    const { answers } = this;
    let slot = kernels.claimSlot(start, end, this.table, this.slotCount);
    if (slot < 0) {
      slot = ~slot;
      // Should `compute` throw, the answer for the slot's last text must not pass for this one's.
      answers[slot] = undefined;
    }
    answers[slot] ??= this.compute(decoded(text));
    return answers[slot]!;
  }
}
