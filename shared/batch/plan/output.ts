import { UsageError } from '../../errors.ts';
import { readInput } from '../../input/read.ts';
import { selectJobs } from '../../jobs/requested.ts';
import type { RecordKind } from '../../records.ts';
import { mapInputLocations, type ValidRequest } from '../../request.ts';
import { exportFileName, lineFileName, networkFileNames } from '../../results/file-names.ts';
import { refuseReplacingInputs, refuseUsersFile, replaceableFiles } from '../../results/replace.ts';
import { METHODS_FILE, REPORT_FILE, SUMMARY_FILE } from '../../results/summary.ts';
import { tablesOf } from '../../results/tables/schema.ts';
import { asFolder } from '../../storage/location.ts';
import { isOccupied } from '../../storage/objects.ts';
import type { Storage, StoredObject } from '../../storage/storage.ts';

export async function refuseOccupiedOutput(
  storage: Storage,
  { output, force }: Pick<ValidRequest, 'output' | 'force'>,
): Promise<void> {
  if (!output) return;
  if (await storage.stat(output)) throw new UsageError(`${output}: is a file; the output must be a folder`);
  if (!force && (await isOccupied(storage, output))) {
    throw new UsageError(`${output}: already holds files; choose another folder, or replace its results with --force`);
  }
}

/** Looks at the start of a file. Whatever is wrong with it is the mapper's to report. */
async function kindOf(storage: Storage, { location }: StoredObject, request: ValidRequest) {
  let found: RecordKind | undefined;
  const ignore = () => {};
  const begin = (_name: string, kind: RecordKind) => {
    found = kind;
    throw new Error('the kind is known');
  };
  const sink = { begin, record: ignore, skip: ignore, passOver: ignore, warn: ignore, drain: async () => {} };
  await readInput(location, storage.read(location), request, sink).catch(ignore);
  return found;
}

/** The files that a run is sure to write. Which default jobs get one is known only from what the input holds. */
function certainFiles(request: ValidRequest, kind: RecordKind | undefined): string[] {
  const jobs = selectJobs(request).filter(({ kinds, isNamed }) => isNamed || (kind && kinds.includes(kind)));
  const jobFiles = jobs.flatMap(({ job }) => [
    `${job.name}.csv`,
    ...(job.network ? Object.values(networkFileNames(job.name)) : []),
    ...(job.extraFile ? [job.extraFile.name] : []),
    ...((job.line && job.alwaysGroups) || []).map((group) => lineFileName(job.name, group)),
  ]);
  return [
    SUMMARY_FILE,
    REPORT_FILE,
    METHODS_FILE,
    ...(request.export ? [exportFileName(request.export)] : []),
    ...jobFiles,
  ];
}

/** Refuses, before any counting, a run that would replace a file that it reads or a file of the user's. */
export async function refuseHarmfulOutput(
  storage: Storage,
  request: ValidRequest,
  inputs: readonly StoredObject[],
): Promise<void> {
  const { output, force } = request;
  if (!output || !force) return;
  const optionFiles: string[] = [];
  mapInputLocations({ ...request, input: [] }, (location) => {
    optionFiles.push(location);
    return location;
  });
  const alsoRead = await Promise.all(optionFiles.map((location) => storage.stat(location)));
  const replaceable = await replaceableFiles(storage, output);
  await refuseReplacingInputs(storage, output, replaceable, [...inputs, ...alsoRead.flatMap((file) => file ?? [])]);
  const kind =
    inputs[0] && selectJobs(request).some(({ isNamed }) => !isNamed)
      ? await kindOf(storage, inputs[0], request)
      : undefined;
  for (const name of certainFiles(request, kind)) await refuseUsersFile(storage, output, name, replaceable);
}

/** Refuses, before any counting, tables that could not be written. */
export function refuseUnfitTables(request: ValidRequest): void {
  const { tables, output } = request;
  if (!tables) return;
  if (output && asFolder(tables).startsWith(asFolder(output)))
    throw new UsageError('--tables must lie outside --out, which holds only the results of one run');
  if (tablesOf(selectJobs(request).map(({ job }) => job)).length === 0)
    throw new UsageError('--tables needs a job that ranks by day, and this run has none');
}
