import { SendMessageCommand, SQSClient } from '@aws-sdk/client-sqs';
import { queuedUploadsEvent, type Upload } from '../shared/batch/aws/events.ts';
import { RunSlots } from '../shared/batch/aws/slots.ts';
import { findUpload, uploadRunName } from '../shared/batch/aws/uploads.ts';
import { jsonVariable, requiredVariable } from '../shared/deployment/environment.ts';
import { inBucket } from '../shared/deployment/grants.ts';
import { PREFIXES, UPLOAD_SLOTS, VARIABLES } from '../shared/deployment/names.ts';
import { startsRun } from '../shared/input/ignored-files.ts';
import { handlerOf, logger } from './support/handler.ts';
import { storage } from './support/host.ts';
import { defaultRequest, startOnce, stateOfRun } from './support/start.ts';

/** Left over for putting the uploads that still wait back in the queue. */
const RESERVED_MS = 15_000;

const queue = new SQSClient();

/** Returns false if the upload needs a run and no slot came free for it. */
async function handled(upload: Upload, slots: RunSlots, untilMs: number): Promise<boolean> {
  const object = await findUpload(storage, upload);
  const { key } = upload.object;
  const folder = inBucket(requiredVariable(VARIABLES.bucket), PREFIXES.input);
  if (!object || !startsRun(object.location.slice(folder.length), object)) {
    logger.info(object ? 'passed over' : 'replaced or removed since the event', { key });
    return true;
  }
  const runId = uploadRunName(upload, object);
  if (!(await slots.take(runId, untilMs))) return false;
  await startOnce(runId, { ...defaultRequest(), input: [object.location] });
  return true;
}

export const handler = handlerOf(queuedUploadsEvent, async ({ Records }, context) => {
  const folder = inBucket(requiredVariable(VARIABLES.bucket), UPLOAD_SLOTS);
  const slots = new RunSlots(storage, folder, jsonVariable(VARIABLES.uploadRuns), stateOfRun);
  const untilMs = Date.now() + context.getRemainingTimeInMillis() - RESERVED_MS;
  // If one fails the whole batch comes again, and those that started are refused by their names.
  for (const { body } of Records) {
    if (await handled(body.detail, slots, untilMs)) continue;
    // A new message has no failed deliveries and a new 14 days to live, so waiting never makes it a dead letter.
    const QueueUrl = requiredVariable(VARIABLES.uploadQueueUrl);
    await queue.send(new SendMessageCommand({ QueueUrl, MessageBody: JSON.stringify(body) }));
    logger.info('still waiting', { key: body.detail.object.key });
  }
});
