import { queuedUploadsEvent } from '../shared/batch/aws/events.ts';
import { findUpload, uploadRunName } from '../shared/batch/aws/uploads.ts';
import { PREFIXES } from '../shared/deployment/names.ts';
import { startsRun } from '../shared/input/ignored-files.ts';
import { parseS3 } from '../shared/storage/location.ts';
import { handlerOf, logger } from './support/handler.ts';
import { storage } from './support/host.ts';
import { startDefaultRun } from './support/start.ts';

export const handler = handlerOf(queuedUploadsEvent, async ({ Records }) => {
  // If one fails the whole batch comes again, and those that started are refused by their names.
  for (const { detail } of Records.map(({ body }) => body)) {
    const object = await findUpload(storage, detail);
    const { key } = detail.object;
    if (!object) logger.info('replaced or removed since the event', { key });
    else if (!startsRun(parseS3(object.location).key.slice(PREFIXES.input.length), object))
      logger.info('passed over', { key });
    else await startDefaultRun(uploadRunName(detail, object), { input: [object.location] });
  }
});
