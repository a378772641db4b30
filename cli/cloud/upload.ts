import pMap from 'p-map';
import { openKey } from '../../shared/batch/plan/pseudonym-key.ts';
import { digest } from '../../shared/batch/plan/splits.ts';
import { inBucket } from '../../shared/deployment/grants.ts';
import { PREFIXES, UPLOAD_LIFETIME_DAYS, WORK_LIFETIME_DAYS } from '../../shared/deployment/names.ts';
import { type Listing, listInputs } from '../../shared/input/listing.ts';
import type { ValidRequest } from '../../shared/request.ts';
import { anyStorage } from '../../shared/storage/any.ts';
import { baseName, isS3 } from '../../shared/storage/location.ts';
import { writeObject } from '../../shared/storage/objects.ts';
import type { RunOptions } from '../local/run.ts';

/** An older copy might expire under the run. */
const MAX_COPY_AGE_MS = (UPLOAD_LIFETIME_DAYS - WORK_LIFETIME_DAYS) * 86_400_000;

/** Uploads files in order below one new folder, unless the same files are there already. */
async function uploadFiles(inputs: Listing['objects'], bucket: string, { signal, onProgress }: RunOptions) {
  // A companion goes beside its posts, where the planner finds it again.
  const files = inputs.flatMap((input, index) =>
    [input, ...(input.companions ?? [])].map((file) => ({ ...file, index })),
  );
  const folder = inBucket(
    bucket,
    `${PREFIXES.uploads}${digest(files.map(({ location, etag }) => [location, etag])).slice(0, 16)}/`,
  );
  const total = files.reduce((sum, { size }) => sum + size, 0);
  let done = 0;
  const upload = async ({ location, etag, size, index }: (typeof files)[number]) => {
    // Without a leading dot, which would hide a file that was named outright.
    const target = `${folder}${String(index).padStart(String(inputs.length).length, '0')}/${baseName(location).replace(/^\.+/, '')}`;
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

/** The same request with its local files in the stack's bucket, and what their listing had to say. */
export async function uploadInputs(
  request: ValidRequest,
  bucket: string,
  options: RunOptions,
): Promise<{ uploaded: ValidRequest; warnings: string[] }> {
  const warnings: string[] = [];
  const hasLocalKey = request.pseudonymise !== undefined && !isS3(request.pseudonymise);
  const upload = async (locations: readonly string[]) => {
    const listing = await listInputs(anyStorage, locations);
    warnings.push(...listing.warnings);
    // Once the files are copies, the planner can no longer tell that the key is among them.
    if (hasLocalKey) await openKey(anyStorage, request, listing.objects);
    return uploadFiles(listing.objects, bucket, options);
  };
  // Neighbouring local inputs share a folder, which keeps both their order and the request small.
  const input: string[] = [];
  let local: string[] = [];
  for (const [index, location] of request.input.entries()) {
    if (isS3(location)) input.push(location);
    else local.push(location);
    const next = request.input[index + 1];
    if (local.length === 0 || (next !== undefined && !isS3(next))) continue;
    input.push(await upload(local));
    local = [];
  }
  const uploaded = { ...request, input };
  for (const field of ['dictionary', 'pseudonymise'] as const) {
    const location = request[field];
    if (!location || isS3(location)) continue;
    uploaded[field] = await uploadFiles((await listInputs(anyStorage, [location])).objects, bucket, options);
  }
  return { uploaded, warnings };
}
