import { isKnownEncoding } from '../bytes/encoding.ts';
import { options, type ValuesOf } from '../options/declare.ts';
import { number, oneOf, text, toggle } from '../options/kinds.ts';
import { isTimeZone } from '../text/time-zone.ts';
import { DATE_ORDERS } from './posts/time.ts';

export const DEFAULT_MAX_MALFORMED_SHARE = 0.5;

const column = text("must be a column's name");

/** The options that change how files are read. `input/options.ts` adds `format`. */
export const formatOptionEntries = options('Reading', {
  encoding: {
    kind: text('must name an encoding, such as utf-8, utf-16le or windows-1251', isKnownEncoding),
    help: 'such as windows-1251 or shift_jis (default: by its bytes)',
  },
  table: { kind: text("must be a table's name"), help: 'the table or view of a SQLite file (default: the likeliest)' },
  textColumn: { kind: column, help: "the column of a table that holds a post's text (default: by names and values)" },
  idColumn: { kind: column, help: "likewise for the post's id" },
  userColumn: { kind: column, help: 'likewise for its author' },
  languageColumn: { kind: column, help: 'likewise for its language' },
  timeColumn: { kind: column, help: 'likewise for its time' },
  dateOrder: {
    kind: oneOf(DATE_ORDERS, `must be ${DATE_ORDERS.join(' or ')}`),
    help: 'how to read a date such as 01/02/2024',
  },
  inputTimezone: {
    kind: text('must be an IANA time zone such as Europe/Madrid', isTimeZone),
    help: "the zone of a table's or a chat's times that name none (default: UTC)",
  },
  unescape: {
    kind: toggle,
    help: String.raw`decode \n, \u00e9 and <U+00E9> in a table's texts (default: by its start)`,
  },
  classicText: { kind: toggle, help: "take a tweet's text field untouched, as older analyses did" },
  skipUnreadable: { kind: toggle, scope: 'run', help: 'warn of a file that cannot be read, and go on' },
  maxMalformedShare: {
    kind: number('must be a share from 0 to 1', (share) => share >= 0 && share <= 1),
    argument: '0..1',
    scope: 'run',
    help: `fail on a file with more malformed lines than this (default: ${DEFAULT_MAX_MALFORMED_SHARE})`,
  },
});

export type ReadingOptions = ValuesOf<typeof formatOptionEntries> & {
  format?: string;
  /** If it is set, no message lists a table's names or cells. */
  pseudonymise?: string;
  /** The names that records will be asked for by `values`. No user sets it: it follows from the rest of a request. */
  fields?: readonly string[];
};
