import { bzip2 } from './bzip2.ts';
import type { Cutter } from './cutter.ts';
import { lines } from './lines.ts';
import { tar, zip } from './members.ts';
import { rowGroups } from './row-groups.ts';
import { rows } from './rows.ts';

/** The first that takes a file cuts it. */
export const CUTTERS: readonly Cutter[] = [lines, rows, rowGroups, bzip2, tar, zip];

export function cutterNamed(name: string | undefined): Cutter {
  return CUTTERS.find((cutter) => cutter.name === name)!;
}
