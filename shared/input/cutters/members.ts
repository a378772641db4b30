import type { MemberStart } from '../../bytes/containers/member.ts';
import type { StoredFile } from '../../bytes/stored-file.ts';
import { takesCompanions } from '../companions.ts';
import { Unpacker, type Unread, unreadReasons } from '../unpack.ts';
import { noteUnreadable, noteUnused } from '../verdict.ts';
import type { Cutter } from './cutter.ts';

/** For each target, the nearest of the starts. Both are in order. */
function nearest(starts: readonly number[], targets: readonly number[]): number[] {
  let index = 0;
  return targets.map((target) => {
    while (index + 1 < starts.length && starts[index + 1]! - target <= target - starts[index]!) index++;
    return starts[index] ?? 0;
  });
}

type Finder = { memberStarts(file: StoredFile): Promise<MemberStart[]> };

/** An archive is cut between its members, at places that the planner has found. */
function byMembers(kind: 'tar' | 'zip', loadFinder: () => Promise<Finder>): Cutter<Unread> {
  return {
    name: kind,
    holdsFiles: true,
    async cut({ file, container }, targets, { skipUnreadable }) {
      // A damaged member hides the rest of a zip from a reader that starts before it, but not from one after it.
      if (container !== kind || (kind === 'zip' && skipUnreadable)) return undefined;
      const members = await (await loadFinder()).memberStarts(file);
      // Such a member is completed by others, which its mapper has to see.
      if (members.some(({ name }) => takesCompanions(name))) return undefined;
      const starts = nearest(
        members.map(({ start }) => start),
        targets,
      );
      return starts.some((start) => start > 0) ? starts : undefined;
    },
    read: async (file, { start, end }, reading) => ({
      note: await new Unpacker(reading).readPart(kind, file.read(start, end), end < file.size),
    }),
    join(parts, { file, records }, stats) {
      for (const reason of unreadReasons(file, parts)) noteUnused(stats, reason);
      const fault = parts.find((part) => part.fault)?.fault;
      if (fault) noteUnreadable(stats, fault, records);
    },
  };
}

export const tar = byMembers('tar', () => import('../../bytes/containers/tar/starts.ts'));
export const zip = byMembers('zip', () => import('../../bytes/containers/zip/starts.ts'));
