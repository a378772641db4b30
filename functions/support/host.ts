import type { Context } from 'aws-lambda';
import { tallyBudgetBytes } from '../../shared/batch/aws/sizing.ts';
import type { Host } from '../../shared/batch/types.ts';
import { S3Storage } from '../../shared/storage/s3.ts';
import { createS3Client } from '../../shared/storage/s3-client.ts';

const requests = { reads: 0, writes: 0 };
const client = createS3Client();
// At this step the SDK's own retries are counted too.
client.middlewareStack.add(
  (next, { commandName = '' }) =>
    (args) => {
      requests[/^(?:Get|Head)/.test(commandName) ? 'reads' : 'writes']++;
      return next(args);
    },
  { step: 'deserialize' },
);

export const storage = new S3Storage(client);

/** A host whose meter starts now. */
export function lambdaHost(context: Context): Host {
  const startedMs = Date.now();
  const before = { ...requests };
  const memoryMb = Number(context.memoryLimitInMB);
  return {
    storage,
    tallyBudgetBytes: tallyBudgetBytes(memoryMb),
    usage() {
      const seconds = (Date.now() - startedMs) / 1000;
      // The write that stores this reading is still to come.
      const writes = requests.writes - before.writes + 1;
      return {
        invocations: 1,
        seconds,
        gigabyteSeconds: (seconds * memoryMb) / 1024,
        reads: requests.reads - before.reads,
        writes,
      };
    },
  };
}
