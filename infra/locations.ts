// The settings that name places in S3.
import { Token, Tokenization } from 'aws-cdk-lib';
import * as v from 'valibot';
import { inBucket, rootOf } from '../shared/deployment/grants.ts';
import { PREFIXES } from '../shared/deployment/names.ts';
import { STREAM_PREFIXES } from '../shared/deployment/stream-names.ts';
import { UsageError } from '../shared/errors.ts';
import { asFolder, isS3 } from '../shared/storage/location.ts';

const LOCATION = /^(?:s3:\/\/[a-z0-9][a-z0-9.-]{2,62}(?:\/[^*?]*)?|[^*?:/][^*?:]*)$/;
const LOCATIONS =
  "must be a list of s3://bucket, s3://bucket/prefix/ or prefix/ in the stack's bucket, without wildcards";
const PREFIX = 'must be a folder such as "tallybird/", of letters, digits, dots, hyphens and underscores';

/** A CDK reference has no value until the deploy. It may stand anywhere after `s3://`, which says what it is. */
function isLocation(given: string): boolean {
  if (!Token.isUnresolved(given)) return LOCATION.test(given);
  const named = Tokenization.reverseString(given).mapTokens({ mapToken: () => 'name' });
  return isS3(given) && LOCATION.test(named.join({ join: (left = '', right = '') => `${left}${right}` }));
}

const locations = v.optional(v.array(v.pipe(v.string(LOCATIONS), v.check(isLocation, LOCATIONS)), LOCATIONS), []);

export const locationEntries = {
  prefix: v.optional(
    v.pipe(
      v.string(PREFIX),
      v.regex(/^(?:[a-z\d][\w.-]*(?:\/[a-z\d][\w.-]*)*\/?)?$/i, PREFIX),
      v.transform((prefix) => prefix && asFolder(prefix)),
    ),
    '',
  ),
  readLocations: locations,
  writeLocations: locations,
};

interface Places {
  prefix: string;
  writeLocations: string[];
  stream: boolean;
  totals: boolean;
}

/** The compactor removes from these whatever it does not know. No run may write there, whatever is granted around them. */
export function compactedFolders({ stream, totals }: Places): string[] {
  return stream && totals ? ['log/', 'layers/'].map((folder) => STREAM_PREFIXES.totals + folder) : [];
}

/** Results under input/ would start a run, which would write results, without end. */
export function refuseReservedLocations(settings: Places, bucketName = 'own bucket'): void {
  const { results: _, ...ofRuns } = PREFIXES;
  const absolute = (location: string) => asFolder(inBucket(rootOf(bucketName, settings.prefix), location));
  const reserved = [...Object.values(ofRuns), STREAM_PREFIXES.uploads].map(absolute);
  for (const location of settings.writeLocations) {
    // Earlier releases took any address that was spelled out.
    if (isS3(location) && !Token.isUnresolved(location)) continue;
    const folder = absolute(location);
    if (reserved.some((own) => folder.startsWith(own) || own.startsWith(folder)))
      throw new UsageError(`"writeLocations" cannot hold ${location}: the stack uses that prefix itself`);
    if (compactedFolders(settings).some((own) => folder.startsWith(absolute(own))))
      throw new UsageError(
        `"writeLocations" cannot hold ${location}: the stream's totals are kept there, unless "totals" is false`,
      );
  }
}
