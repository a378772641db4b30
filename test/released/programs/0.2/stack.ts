// The props that the construct gained in 0.2.
import type { TallybirdProps } from 'tallybird/cdk';
import { PROPS } from '../0.1/stack.ts';
import { SELECTION } from './library.ts';

({
  ...PROPS,
  defaultRequest: { unique: true, by: 'day', count: 'accounts', jobs: ['whoShares'] },
  jobFiles: ['who-shares.ts'],
  uploadRuns: 2,
  scheduledResultDays: 30,
  maxDollars: 5,
  streamSelection: { languages: ['es'], ...SELECTION },
  collectorMaxAge: '1h',
}) satisfies TallybirdProps;
