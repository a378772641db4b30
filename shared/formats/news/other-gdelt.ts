import { InputError } from '../../errors.ts';
import type { Head, StreamFormat } from '../format.ts';

/** GDELT's other tables, by how their first row starts. */
const TABLES: readonly [name: string, start: RegExp][] = [
  ['GKG 1.0 counts', /^DATE\tNUMARTS\tCOUNTTYPE\t/],
  ['GKG 1.0', /^(?:DATE\tNUMARTS\t|\d{8}\t\d+(?:\t[^\t\n]*){5}\t-?[\d.]+,)/],
  ['events', /^(?:GLOBALEVENTID\t(?:SQLDATE|Day)\t|\d+\t\d{8}\t\d{6}\t\d{4}\t\d{4}\.\d+\t)/i],
  ['event mentions', /^\d+\t\d{14}\t\d{14}\t\d\t/],
];

function tableOf({ text }: Head): string | undefined {
  return TABLES.find(([, start]) => start.test(text))?.[0];
}

/** Files that are published beside GKG 2 and have no AllNames column. Each is refused as what it is. */
export const otherGdelt: StreamFormat = {
  name: 'other-gdelt',
  yields: 'mentions',
  isNeverRead: true,
  recognises: (head) => tableOf(head) !== undefined,
  async read(_chunks, _sink, _options, head) {
    throw new InputError(
      `is a GDELT ${tableOf(head)} file; topics need GKG 2 files, such as 20150218230000.gkg.csv.zip`,
    );
  },
};
