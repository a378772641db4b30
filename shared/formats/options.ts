import * as v from 'valibot';
import { isKnownEncoding } from '../bytes/encoding.ts';
import { DATE_ORDERS } from './posts/time.ts';

const SHARE = 'must be a share from 0 to 1';
const ENCODING = 'must name an encoding, such as utf-8, utf-16le or windows-1251';
const COLUMN = "must be a column's name";

export const DEFAULT_MAX_MALFORMED_SHARE = 0.5;

const column = v.optional(v.pipe(v.string(COLUMN), v.nonEmpty(COLUMN)));

/** The fields of a request that change how files are read. `input/options.ts` adds the check of a format's name. */
export const formatOptionEntries = {
  classicText: v.optional(v.boolean('must be true or false')),
  maxMalformedShare: v.optional(v.pipe(v.number(SHARE), v.minValue(0, SHARE), v.maxValue(1, SHARE))),
  skipUnreadable: v.optional(v.boolean('must be true or false')),
  format: v.optional(v.string()),
  encoding: v.optional(v.pipe(v.string(ENCODING), v.check(isKnownEncoding, ENCODING))),
  textColumn: column,
  idColumn: column,
  userColumn: column,
  languageColumn: column,
  timeColumn: column,
  dateOrder: v.optional(v.picklist(DATE_ORDERS, `must be ${DATE_ORDERS.join(' or ')}`)),
};

export type ReadingOptions = v.InferOutput<v.ObjectSchema<typeof formatOptionEntries, undefined>>;
