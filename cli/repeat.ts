// `run --request FILE`: a request as JSON, or the summary of an earlier run.
import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { messageOf, UsageError } from '../shared/errors.ts';
import type { FileStats } from '../shared/input/stats.ts';
import { flagOf } from '../shared/request.ts';
import type { SummaryHead } from '../shared/results/summary.ts';
import { readSummary } from '../shared/results/summary-file.ts';
import { anyStorage } from '../shared/storage/any.ts';
import { MIB, plural } from '../shared/text/quantities.ts';

/** A larger file is a summary with many rows, which are passed over. */
const MAX_PARSED_BYTES = 64 * MIB;
const PSEUDONYM = /\bu[\da-z]{14}\b/;
const MAY_NAME_ACCOUNTS = ['user', 'withoutUser', 'match', 'matchAll', 'without', 'track', 'where'];

type Fields = Record<string, unknown>;

async function jsonIn(file: string): Promise<unknown> {
  try {
    if (statSync(file).size > MAX_PARSED_BYTES) return (await readSummary(anyStorage, resolve(file), 0)).summary;
    return JSON.parse(readFileSync(file, 'utf8').replace(/^\ufeff/, ''));
  } catch (cause) {
    throw new UsageError(`${file}: cannot be read as a request or a summary: ${messageOf(cause)}`, { cause });
  }
}

function isObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** What a summary cannot give back has to be among the flags, or the run would count something else. */
function refuseLostFields(file: string, { request }: SummaryHead, flags: Fields): void {
  const isLost = (field: string) => !(field in flags) && PSEUDONYM.test(String((request as Fields)[field]));
  const lost = request.pseudonymise && MAY_NAME_ACCOUNTS.find(isLost);
  if (lost)
    throw new UsageError(`${file}: has pseudonyms in place of the accounts of ${flagOf(lost)}; give that flag again`);
}

/** The file's request with the flags in place of its fields, and its summary if it is one. */
export async function requestIn(file: string, flags: Fields): Promise<{ fields: Fields; earlier?: SummaryHead }> {
  const json = await jsonIn(file);
  if (!isObject(json)) throw new UsageError(`${file}: holds neither a request nor a summary`);
  const isSummary = isObject(json.request) && isObject(json.stats) && Array.isArray(json.inputs);
  // A file that somebody sent must not run code.
  if ('jobFiles' in (isSummary ? (json.request as Fields) : json))
    throw new UsageError(`${file}: a request in a file cannot point to code; give the job files with --job-file`);
  if (!isSummary) return { fields: { ...json, ...flags } };
  const earlier = json as unknown as SummaryHead;
  refuseLostFields(file, earlier, flags);
  // The earlier results are never replaced unasked.
  const { output, tables, question, force, ownJobs, ...request } = earlier.request;
  return { fields: { ...request, ...flags }, earlier };
}

function changedInputs(earlier: SummaryHead, later: SummaryHead): string | undefined {
  const sizeOf = ({ stats }: SummaryHead) => `${plural(stats.files, 'file')} of ${plural(stats.bytes, 'byte')}`;
  if (sizeOf(earlier) !== sizeOf(later)) return `the input was ${sizeOf(earlier)}, and is now ${sizeOf(later)}`;
  // A copy has another place and another version mark, but the same checksum.
  const hasChecksums = [earlier, later].every(({ inputs }) => inputs.every(({ sha256 }) => sha256));
  if (hasChecksums) {
    const sums = ({ inputs }: SummaryHead) => inputs.map(({ sha256 }) => sha256).sort();
    const known = new Set(sums(earlier));
    const { file } = later.inputs.find(({ sha256 }) => !known.has(sha256)) ?? later.inputs[0]!;
    return String(sums(earlier)) === String(sums(later)) ? undefined : `${file} has another SHA-256 than before`;
  }
  if (earlier.inputMark === undefined || earlier.inputMark === later.inputMark) return undefined;
  const markOf = ({ file, versionMark }: FileStats) => `${file}\0${versionMark}`;
  const known = new Set(earlier.inputs.map(markOf));
  const file = later.inputs.find((input) => !known.has(markOf(input)))?.file;
  return `${file ?? 'an input file'} was changed, copied or moved since the earlier run; --checksums tells these apart`;
}

/** The reasons why a repeated run may not give the earlier results. */
export function differences(earlier: SummaryHead, later: SummaryHead): string[] {
  const { tallybird = '0.2 or earlier' } = earlier;
  const ownLists = ({ stopLists }: SummaryHead) => (stopLists && 'sha256' in stopLists ? stopLists.sha256 : undefined);
  const changedJobs = (earlier.request.ownJobs ?? []).filter(({ name, fingerprint }) =>
    later.request.ownJobs?.some((job) => job.name === name && job.fingerprint !== fingerprint),
  );
  return [
    tallybird !== later.tallybird &&
      `the earlier run was made by Tallybird ${tallybird}, and this is ${later.tallybird}`,
    changedInputs(earlier, later),
    later.stopLists &&
      earlier.stopLists &&
      ownLists(earlier) !== ownLists(later) &&
      'the stop words are not those of the earlier run',
    ...changedJobs.map(({ name }) => `the code of job "${name}" is not that of the earlier run`),
  ].filter((warning) => typeof warning === 'string');
}
