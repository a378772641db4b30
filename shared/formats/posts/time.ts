import { dayAt } from '../../text/days.ts';
import { encodedStart, usualTime } from '../../text/span.ts';
import { DAY_MS, type TimeZone } from '../../text/time-zone.ts';

const ISO_WITH_ZONE = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:\d\d)$/;
const CLOCK =
  /(?:^T?|[\s,]+)([01]?\d|2[0-4])[:.]([0-5]\d)(?:[:.]([0-6]\d)(?:[.,](\d+))?)?(?:\s*([ap])\.?m\.?)?(?:\s*(?:Z|UTC|GMT))?(?:\s*([+-])(\d\d):?(\d\d)?)?(?=$|\s)/i;
const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const FILLER = /^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|st|nd|rd|th|at|of)$/;
const NUMERIC_DATE = /^(\d{1,4})([/.-])(\d{1,2})\2(\d{1,4})(?![\d.:])/;

/** Hours from UTC. Abbreviations with several meanings, such as CST and IST, are left out. */
const ZONES = new Map(
  Object.entries({
    HST: -10,
    AKST: -9,
    AKDT: -8,
    PST: -8,
    PDT: -7,
    MST: -7,
    MDT: -6,
    CDT: -5,
    EST: -5,
    EDT: -4,
    ADT: -3,
    ART: -3,
    BRT: -3,
    WET: 0,
    WEST: 1,
    BST: 1,
    CET: 1,
    MEZ: 1,
    WAT: 1,
    CEST: 2,
    MESZ: 2,
    EET: 2,
    CAT: 2,
    SAST: 2,
    EEST: 3,
    EAT: 3,
    MSK: 3,
    PKT: 5,
    ICT: 7,
    WIB: 7,
    AWST: 8,
    HKT: 8,
    SGT: 8,
    JST: 9,
    KST: 9,
    AEST: 10,
    AEDT: 11,
    NZST: 12,
    NZDT: 13,
  }),
);

/** Spreadsheets count days from 30 December 1899. */
const SPREADSHEET_EPOCH_DAYS = 25_569;

export const DATE_ORDERS = ['dmy', 'mdy'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

type Zone = Pick<TimeZone, 'instantOf'>;
type Day = [year: number, month: number, day: number];

function inZone(wallMs: number, zone: Zone | undefined): number {
  return zone ? zone.instantOf(wallMs) : wallMs;
}

/** The size of a number tells its unit, for any time since 1973. */
function timeOfNumber(number: number, zone: Zone | undefined): number | undefined {
  if (number > 30_000 && number < 80_000)
    return inZone(Math.round((number - SPREADSHEET_EPOCH_DAYS) * 86_400) * 1000, zone);
  if (number < 1e8) return undefined;
  const msPerUnit = [1000, 1, 1e-3, 1e-6].find((scale) => number * scale < 1e13);
  return msPerUnit && Math.floor(number * msPerUnit);
}

/** The only order in which a date such as 24/02/2015 can be read, or `either` for one such as 01/02/2015. */
export function dateOrderOf(text: string): DateOrder | 'either' | undefined {
  const [, first = '', separator, second] = NUMERIC_DATE.exec(text.trim()) ?? [];
  if (!separator || first.length > 2 || Number(first) === Number(second)) return undefined;
  if (Number(first) > 12 || separator === '.') return 'dmy';
  return Number(second) > 12 ? 'mdy' : 'either';
}

/** Whether a date has its day and month as numbers before the year, so that others like it may be read two ways. */
export function mayNeedDateOrder(text: string): boolean {
  return /^\d\d?[/-]\d\d?[/-]\d/.test(text);
}

/** Writes a zone's abbreviation as its offset. JavaScript puts the zone's name in brackets behind the offset. */
function withZoneOffset(text: string): string {
  return text.replace(/(?<=[+-]\d{4}) \(.*\)$/, '').replace(/\b[A-Z]{3,4}\b/g, (name) => {
    const hours = ZONES.get(name);
    return hours === undefined ? name : `${hours < 0 ? '-' : '+'}${String(Math.abs(hours)).padStart(2, '0')}00`;
  });
}

function numericDay(match: RegExpExecArray, order: DateOrder | undefined): Day | undefined {
  const [a, b, c] = [match[1], match[3], match[4]].map(Number) as Day;
  if (a > 31) return [a, b, c];
  const chosen = order ?? dateOrderOf(match[0]);
  if (chosen === 'either') return undefined;
  return chosen === 'mdy' ? [c, a, b] : [c, b, a];
}

function namedDay(text: string): Day | undefined {
  const words = (text.toLowerCase().match(/[a-z]+/g) ?? []).filter((word) => !FILLER.test(word));
  const numbers = (text.match(/\d+/g) ?? []).map(Number);
  const month = MONTHS.indexOf(words[0]?.slice(0, 3) ?? '') + 1;
  if (words.length !== 1 || numbers.length !== 2 || month === 0) return undefined;
  const [a, b] = numbers as [number, number];
  return a > 31 ? [a, month, b] : [b, month, a];
}

function startOfDay([year, month, day]: Day): number | undefined {
  const date = new Date(Date.UTC(year < 100 ? year + 2000 : year, month - 1, day));
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() : undefined;
}

function sinceMidnightUtc(clock: RegExpExecArray): number {
  const [, hour, minute, second, fraction, half, sign, zoneHour, zoneMinute] = clock;
  const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hour);
  const zoneMinutes = sign ? Number(`${sign}1`) * (Number(zoneHour) * 60 + Number(zoneMinute ?? 0)) : 0;
  const seconds = (hours * 60 + Number(minute) - zoneMinutes) * 60 + Number(second ?? 0);
  return seconds * 1000 + Number((fraction ?? '').padEnd(3, '0').slice(0, 3));
}

/**
 * Milliseconds since the epoch, or nothing where the text is no time or could be two. Unlike `Date.parse`,
 * it takes a time without a zone as UTC on every machine, unless `zone` is given, and never guesses which number is the month.
 */
export function parseTime(given: string, order?: DateOrder, zone?: Zone): number | undefined {
  const usual = zone ? undefined : usualTime(encodedStart(given));
  if (usual !== undefined) return usual;
  if (ISO_WITH_ZONE.test(given)) return Date.parse(given) || undefined;
  if (given.length > 80) return undefined;
  const text = withZoneOffset(given.trim())
    .replace(/^((?:19|20)\d\d)(\d\d)(\d\d)(?:T?(\d\d)(\d\d)(\d\d)(?=Z?$)|$)/, expandCompact)
    .replace(/^(\d{4})[年년] ?(\d\d?)[月월] ?(\d\d?)[日일]/, '$1-$2-$3 ');
  if (/^\d+(?:[.,]\d+)?$/.test(text)) return timeOfNumber(Number(text.replace(',', '.')), zone);
  const numeric = NUMERIC_DATE.exec(text);
  const afterDate = text.slice(numeric?.[0].length);
  const clock = CLOCK.exec(afterDate);
  const rest = clock ? afterDate.replace(clock[0], ' ') : afterDate;
  if (numeric && rest.trim() !== '') return undefined;
  const day = numeric ? numericDay(numeric, order) : namedDay(rest);
  const midnight = day && startOfDay(day);
  if (midnight === undefined) return undefined;
  const timeMs = midnight + (clock ? sinceMidnightUtc(clock) : 0);
  return clock && /Z|UTC|GMT|[+-]/i.test(clock[0]) ? timeMs : inZone(timeMs, zone);
}

/** Whether a time is the same instant wherever it was written. */
export function hasZone(text: string): boolean {
  return parseTime(text, 'dmy', { instantOf: (wallMs) => wallMs + 1 }) === parseTime(text, 'dmy');
}

/** The time of day that is all of a cell. Spreadsheets keep it as part of a day, and typed columns on their day 0. */
export function clockIn(cell: string): string | undefined {
  if (/^0[.,]\d+$/.test(cell))
    return new Date(Math.round(Number(cell.replace(',', '.')) * 86_400) * 1000).toISOString().slice(11, 19);
  const clock = cell.replace(/^(?:0 days|1970-01-01|1899-12-3[01]|1900-01-01)[T ]([\d:.]+)Z?$/, '$1');
  const offset = withZoneOffset(clock);
  return CLOCK.exec(offset)?.[0] === offset ? clock : undefined;
}

/** Joins a day, in any form, and a time of day. */
export function parseDayAndClock(day: string, cell: string, order?: DateOrder, zone?: Zone): number | undefined {
  const [midnight, clock] = [parseTime(day, order), clockIn(cell)];
  if (midnight === undefined || midnight % DAY_MS !== 0 || !clock) return parseTime(day, order, zone);
  return parseTime(`${dayAt(midnight)} ${clock}`, order, zone);
}

function expandCompact(_: string, year: string, month: string, day: string, h = '0', m = '00', s = '00'): string {
  return `${year}-${month}-${day} ${h}:${m}:${s}`;
}
