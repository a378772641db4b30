// What a user can do about a file that is too large for one mapper. The answer depends on what the file holds.
import { discard, peek } from '../../bytes/chunks.ts';
import { type ContainerName, loadContainer } from '../../bytes/containers/registry.ts';
import type { StoredFile } from '../../bytes/stored-file.ts';
import type { ReadingOptions } from '../../formats/options.ts';
import { holdsLines } from '../../input/cutters/lines.ts';
import { otherBinaryKind, otherTextKind } from '../../input/other-kinds.ts';
import { HEAD_BYTES } from '../../input/peek.ts';
import { type Survey, surveyFile } from '../../input/survey.ts';
import { baseName } from '../../storage/location.ts';

const DECOMPRESSORS: Partial<Record<ContainerName, string>> = {
  gzip: 'gzip -dc',
  bzip2: 'bzip2 -dc',
  zstd: 'zstd -dc --long=31',
  xz: 'xz -dc',
};

function quoted(name: string): string {
  return `'${name.replaceAll("'", `'\\''`)}'`;
}

/** The survey of what a compressed file holds. */
async function surveyInside({ file, container }: Survey, options: ReadingOptions): Promise<Survey> {
  const opener = await loadContainer(container!);
  const stored = file.read(0, file.size);
  const { head, chunks } = await peek('decompress' in opener ? opener.decompress(stored) : stored, HEAD_BYTES);
  await discard(chunks);
  await discard(stored);
  return surveyFile({ ...file, bytes: async (start, end) => head.subarray(start, end) }, options);
}

/** Gives nothing for a file that a mapper would pass over at once, such as a film. Throws if it is in no known format. */
export async function cuttingAdvice(file: StoredFile, options: ReadingOptions): Promise<string | undefined> {
  const name = baseName(file.location);
  const outer = await surveyFile(file, options);
  const decompress = outer.container && DECOMPRESSORS[outer.container];
  const inner = decompress ? await surveyInside(outer, options) : outer;
  if (otherBinaryKind(name, inner.head) || (!inner.container && !inner.plain && otherTextKind(name))) return undefined;

  const plainName = name.replace(/\.(?:gz|bz2|zst|xz)$/i, '').replace(/[^\w.-]/g, '_');
  const unpacked = `${decompress ?? 'cat'} < ${quoted(name)}`;
  const folder = `unpacked-${plainName}`;
  if (inner.container === 'tar') return `unpack it with: mkdir ${folder} && ${unpacked} | tar -xf - -C ${folder}`;
  if (outer.container === 'zip') return `unpack it with: unzip -q ${quoted(`./${name}`)} -d ${folder}`;
  if (!decompress) return 'save it as JSON lines, or as several smaller files';
  // A cut at a line end would break any other format, and leave the parts of a table without their header.
  if (!holdsLines(inner.plain)) return `unpack it with: ${unpacked} > ${folder}`;
  return `cut it up with: ${unpacked} | split -C 2G --filter='gzip > $FILE-${plainName}.gz' - part-`;
}
