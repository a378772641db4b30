import pMap from 'p-map';
import { isHopeless, screenSplits } from '../../shared/batch/aws/hopeless.ts';
import { MAX_SPLIT_BYTES } from '../../shared/batch/aws/sizing.ts';
import { type Screening, splitSizeOf } from '../../shared/batch/plan/plan.ts';
import { openKey } from '../../shared/batch/plan/pseudonym-key.ts';
import { digest, makeSplits } from '../../shared/batch/plan/splits.ts';
import { weighed } from '../../shared/batch/plan/weights.ts';
import { inBucket } from '../../shared/deployment/grants.ts';
import { PREFIXES, UPLOAD_LIFETIME_DAYS, WORK_LIFETIME_DAYS } from '../../shared/deployment/names.ts';
import { InputError } from '../../shared/errors.ts';
import {
  folderForInputName,
  inputNameOf,
  type Listing,
  listInputs,
  sameInputNames,
} from '../../shared/input/listing.ts';
import { optionFilesOf, type ValidRequest } from '../../shared/request.ts';
import { mayRead, namedFields } from '../../shared/selection/field-presence.ts';
import { anyStorage } from '../../shared/storage/any.ts';
import { baseName, isS3 } from '../../shared/storage/location.ts';
import { writeObject } from '../../shared/storage/objects.ts';
import type { RunOptions } from '../local/run.ts';

/** An older copy might expire under the run. */
const MAX_COPY_AGE_MS = (UPLOAD_LIFETIME_DAYS - WORK_LIFETIME_DAYS) * 86_400_000;

/** Uploads files in order below one new folder, unless the same files are there already. `names` are their `input`. */
async function uploadFiles(
  inputs: Listing['objects'],
  root: string,
  { signal, onProgress }: RunOptions,
  names: readonly string[] = [],
) {
  // A companion goes beside its posts, where the planner finds it again.
  const files = inputs.flatMap((input, index) =>
    [input, ...(input.companions ?? [])].map((file) => ({ ...file, index })),
  );
  const folder = inBucket(
    root,
    `${PREFIXES.uploads}${digest([...files.map(({ location, etag }) => [location, etag]), ...names]).slice(0, 16)}/`,
  );
  const total = files.reduce((sum, { size }) => sum + size, 0);
  let done = 0;
  const upload = async ({ location, etag, size, index }: (typeof files)[number]) => {
    const named = names.length > 0 ? folderForInputName(names[index]!) : '';
    // Without a leading dot, which would hide a file that was named outright.
    const target = `${folder}${String(index).padStart(String(inputs.length).length, '0')}/${named}${baseName(location).replace(/^\.+/, '')}`;
    const copy = await anyStorage.stat(target);
    if (copy?.size === size && Date.now() - copy.modifiedMs < MAX_COPY_AGE_MS) {
      done += size;
      return target;
    }
    await writeObject(anyStorage, target, async (writer) => {
      for await (const chunk of anyStorage.read(location, { etag, borrow: true })) {
        signal?.throwIfAborted();
        await writer.write(chunk);
        done += chunk.length;
        onProgress?.({ stage: 'Uploading', done, total, unit: 'bytes' });
      }
    });
    return target;
  };
  const targets = await pMap(files, upload, { concurrency: 4 });
  return inputs.length === 1 ? (targets[0] ?? folder) : folder;
}

/** Neighbouring local inputs share a folder, which keeps both their order and the request small. */
function withLocalsGrouped(input: readonly string[]): (string | string[])[] {
  const groups: (string | string[])[] = [];
  for (const location of input) {
    const last = groups.at(-1);
    if (isS3(location)) groups.push(location);
    else if (Array.isArray(last)) last.push(location);
    else groups.push([location]);
  }
  return groups;
}

/** Lists local inputs and judges them as the planner will, so that no file is uploaded only to be refused. */
async function filesToUpload(locations: readonly string[], request: ValidRequest, notes: Screening) {
  const { objects, warnings } = await listInputs(anyStorage, locations);
  // Once the files are copies, the planner can no longer tell that the key is among them.
  if (request.pseudonymise && !isS3(request.pseudonymise)) await openKey(anyStorage, request, objects);
  const pieces = await weighed(anyStorage, objects, request);
  const splits = await makeSplits(anyStorage, pieces, splitSizeOf(request, MAX_SPLIT_BYTES), request);
  const screening = await screenSplits(anyStorage, splits.filter(isHopeless), request);
  notes.warnings.push(...warnings, ...screening.warnings);
  notes.refused.push(...screening.refused);
  const files = objects.filter(({ location }) => !screening.refused.includes(location));
  return files.length > 0 ? [files] : [];
}

/** The same request with its local files in the stack's bucket, and what there is to say of the files left behind. */
export async function uploadInputs(
  request: ValidRequest,
  root: string,
  options: RunOptions,
): Promise<{ uploaded: ValidRequest; notes: Screening }> {
  const notes: Screening = { refused: [], warnings: [] };
  const sources: (string | Listing['objects'])[] = [];
  for (const group of withLocalsGrouped(request.input))
    sources.push(...(Array.isArray(group) ? await filesToUpload(group, request, notes) : [group]));
  if (sources.length === 0) throw new InputError(notes.warnings.at(-1));
  const input: string[] = [];
  const namesOf = (files: Listing['objects']) =>
    pMap(mayRead(request, 'input') ? files : [], ({ location }) => inputNameOf(location, request.input));
  for (const source of sources)
    input.push(Array.isArray(source) ? await uploadFiles(source, root, options, await namesOf(source)) : source);
  if (namedFields(request).includes('input')) notes.warnings.push(...sameInputNames(request.input));
  const uploaded = { ...request, input };
  for (const [field, location] of optionFilesOf(request)) {
    if (isS3(location)) continue;
    const { objects } = await listInputs(anyStorage, [location]);
    Object.assign(uploaded, { [field]: await uploadFiles(objects, root, options) });
  }
  return { uploaded, notes };
}
