import type { Chunks } from '../chunks.ts';
import type { Member } from './member.ts';

export type ContainerName = 'gzip' | 'bzip2' | 'zstd' | 'xz' | 'xlsx' | 'zip' | 'tar';

export interface Archive {
  /** With `goesOn`, the chunks are whole members from the middle of the archive, and its end is not among them. */
  members(chunks: Chunks, goesOn?: boolean): AsyncIterable<Member>;
}

type Opener = { decompress(chunks: Chunks): Chunks } | Archive;

interface Container {
  signatures: string[];
  at?: number;
  /** A further test, for a container that shares its signature with a later one. */
  confirms?(head: Buffer): boolean;
  load(): Promise<Opener>;
}

/** A workbook is a zip that starts with one of an Office document's own files, and has a folder `xl`. */
function isWorkbook(head: Buffer): boolean {
  const text = head.toString('latin1');
  return (
    /^.{30}(?:\[Content_Types\]|_rels\/|docProps\/|xl\/)/s.test(text) &&
    /xl\/(?:work|_rels|theme|styles|shared|draw)/.test(text)
  );
}

/** Each signature is matched against a file's first bytes, read as Latin-1. */
const CONTAINERS: Record<ContainerName, Container> = {
  tar: { signatures: ['ustar\x00', 'ustar  \x00'], at: 257, load: () => import('./tar/stream.ts') },
  gzip: { signatures: ['\x1f\x8b'], load: () => import('./gzip.ts') },
  bzip2: {
    signatures: [...'123456789'].flatMap((level) => [`BZh${level}1AY`, `BZh${level}\x17`]),
    load: () => import('./bzip2/stream.ts'),
  },
  zstd: {
    // A file may start with any of 16 kinds of frame that are to be skipped, as pzstd's do.
    signatures: ['\x28\xb5\x2f\xfd', ...[...'PQRSTUVWXYZ[\\]^_'].map((first) => `${first}\x2a\x4d\x18`)],
    load: () => import('./zstd/stream.ts'),
  },
  xz: { signatures: ['\xfd7zXZ\x00'], load: () => import('./xz.ts') },
  xlsx: { signatures: ['PK\x03\x04'], confirms: isWorkbook, load: () => import('./xlsx.ts') },
  zip: { signatures: ['PK\x03\x04', 'PK\x05\x06'], load: () => import('./zip/stream.ts') },
};

/** Enough of a file's start for `containerOf`. */
export const SIGNATURE_BYTES = 512;

export function containerOf(head: Buffer): ContainerName | undefined {
  const start = head.toString('latin1', 0, SIGNATURE_BYTES);
  return (Object.keys(CONTAINERS) as ContainerName[]).find((name) => {
    const { signatures, at, confirms } = CONTAINERS[name];
    return signatures.some((bytes) => start.startsWith(bytes, at)) && (confirms?.(head) ?? true);
  });
}

export function loadContainer(name: ContainerName): Promise<Opener> {
  return CONTAINERS[name].load();
}
