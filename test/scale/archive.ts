import { parseRequest } from '../../shared/request.ts';
import { jsonLines } from '../support/files.ts';
import { someTweets } from '../support/random-tweets.ts';
import { ModelBucket } from './bucket.ts';

const INPUT = 's3://archive/tweets/';
export const OUTPUT = 's3://bucket/results/run/';

/** A bucket with that much input in files of that size, each repeating `pattern`, and a request to read it all. */
export function archiveOf(bytes, fileBytes, fields, pattern = Buffer.from(jsonLines(someTweets(200)))) {
  const bucket = new ModelBucket();
  function* names() {
    for (let index = 0; index < bytes / fileBytes; index++) yield `${INPUT}part-${String(index).padStart(9, '0')}`;
  }
  bucket.inputs.set(INPUT, { size: Math.min(bytes, fileBytes), pattern, names });
  return { bucket, request: parseRequest({ input: [INPUT], output: OUTPUT, ...fields }) };
}
