import { expect, test } from 'vitest';
import { withFieldNames, withFlagNames } from '../../../shared/batch/aws/field-names.ts';

test.each([
  ['give --skip-unreadable, --lang or --out', 'give "skipUnreadable", "languages" or "output"'],
  ['--max-dollars is above the stack setting "maxDollars"', '"maxDollars" is above the stack setting "maxDollars"'],
  ['or give --force. It needs --out.', 'or give "force". It needs "output".'],
  ['a--force and --force.gz: use zstd --long=31', 'a--force and --force.gz: use zstd --long=31'],
])('%s', (forFlags, forFields) => {
  expect([withFieldNames(forFlags), withFlagNames(forFields)]).toEqual([forFields, forFlags]);
});
