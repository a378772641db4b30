// How long the default jobs take on a file, as a multiple of the time that a mapper takes to fetch it.
// `npm run bench -- formats` measures these, and docs/performance.md lists what it found.
import { type ContainerName, containerOf, SIGNATURE_BYTES } from '../bytes/containers/registry.ts';
import type { StoredFile } from '../bytes/stored-file.ts';
import { extensionOf } from '../formats/head.ts';
import type { Survey } from './survey.ts';

type Form = ContainerName | 'table' | 'parquet' | 'news' | 'gkg' | 'zippedGkg' | 'json';

const WEIGHTS: Record<Form, number> = {
  json: 1,
  gkg: 1,
  zippedGkg: 3,
  gzip: 10,
  zip: 10,
  zstd: 11,
  table: 18,
  news: 32,
  parquet: 35,
  bzip2: 38,
  xz: 50,
  // Where nothing is known of its members, they are taken to be the slowest that are usual.
  tar: 38,
  xlsx: 110,
};

const SAMPLED_MEMBERS = 8;

const FORMS_BY_EXTENSION: Record<string, Form> = {
  ...{ gz: 'gzip', tgz: 'gzip', zst: 'zstd', bz2: 'bzip2', tbz: 'bzip2', tbz2: 'bzip2', zip: 'zip', tar: 'tar' },
  ...{ xz: 'xz', txz: 'xz', sqlite: 'table', sqlite3: 'table', db: 'table' },
  ...{ csv: 'table', tsv: 'table', parquet: 'parquet', xlsx: 'xlsx', txt: 'news', xml: 'news' },
};

function formByName(name: string): Form {
  if (/\.gkg\.csv(?:\.zip)?$/i.test(name)) return extensionOf(name) === 'zip' ? 'zippedGkg' : 'gkg';
  const extension = /\.(\w+)$/.exec(name)?.[1]?.toLowerCase() ?? '';
  return Object.hasOwn(FORMS_BY_EXTENSION, extension) ? FORMS_BY_EXTENSION[extension]! : 'json';
}

/** For a file that is too small to be worth opening. */
export function weightByName(name: string): number {
  return WEIGHTS[formByName(name)];
}

/** A tar is as slow as the largest of its first members. */
async function weightOfTar(file: StoredFile): Promise<number> {
  const { entries } = await import('../bytes/containers/tar/starts.ts');
  const sampled = [];
  for await (const entry of entries(file)) if (entry.size > 0 && sampled.push(entry) === SAMPLED_MEMBERS) break;
  const [largest] = sampled.sort((a, b) => b.size - a.size);
  if (!largest || largest.dataStart >= file.size) return WEIGHTS.tar;
  const container = containerOf(await file.bytes(largest.dataStart, largest.dataStart + SIGNATURE_BYTES));
  return container ? WEIGHTS[container] : weightByName(largest.name);
}

export async function weightByContent({ file, head, container, plain }: Survey): Promise<number> {
  const named = formByName(file.location);
  if (container === 'tar') return weightOfTar(file);
  if (container) return WEIGHTS[container === 'zip' && named === 'zippedGkg' ? named : container];
  if (head.toString('latin1', 0, 4) === 'PAR1') return WEIGHTS.parquet;
  if (!plain) return WEIGHTS[named];
  const { name, yields } = plain.format;
  if (yields === 'article' || yields === 'document') return WEIGHTS.news;
  return ['csv', 'tsv', 'user-text'].includes(name) ? WEIGHTS.table : WEIGHTS.json;
}
