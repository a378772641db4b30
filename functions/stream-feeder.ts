import { uploadEvent } from '../shared/batch/aws/events.ts';
import { findUpload } from '../shared/batch/aws/uploads.ts';
import { CHECKPOINT_KEYS } from '../shared/deployment/stream-names.ts';
import { isIgnored } from '../shared/input/ignored-files.ts';
import { parseS3 } from '../shared/storage/location.ts';
import { produceWithCheckpoint } from '../shared/stream/kinesis/hosted-producer.ts';
import { filesSource } from '../shared/stream/sources/replay.ts';
import { handlerOf, logger } from './support/handler.ts';
import { storage } from './support/host.ts';
import { hostedOptions } from './support/stream.ts';
import { reading } from './support/stream-request.ts';

export const handler = handlerOf(uploadEvent, async ({ detail }, context) => {
  const object = await findUpload(storage, detail);
  const { key } = detail.object;
  if (!object) return logger.warn('replaced or removed before it was read', { key });
  if (isIgnored(parseS3(object.location).key, object)) return logger.info('passed over', { key });
  const options = hostedOptions(context);
  const checkpoint = `${CHECKPOINT_KEYS.upload}${object.etag}#${object.location}`;
  await produceWithCheckpoint(checkpoint, filesSource([object], { storage, reading }), options);
  // Lambda then delivers the event again, and that attempt goes on from the checkpoint.
  if (options.signal.aborted) throw new Error(`${object.location}: is not finished within one invocation`);
});
