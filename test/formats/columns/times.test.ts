import { expect, it } from 'vitest';
import { read } from '../../input/reading.ts';
import { byDuckDb } from '../parquet/written.ts';

const EVENING = Date.UTC(2020, 2, 20, 18, 30);
const HOUR_MS = 3_600_000;
const inputTimezone = 'Europe/Madrid';
const timeIn = async (content, options) => (await read(content, { name: 'a.csv', ...options })).posts[0].timeMs;

it.each([
  ['2020-03-20', '18:30'],
  ['20.03.2020', '18.30'],
  ['3/20/2020', '6:30 PM'],
  ['2020-03-20 00:00:00', '1899-12-30 18:30:00'],
  ['43910', '0.7708333333'],
  ['2020年3月20日', '18:30:00'],
])('joins the day %s and the time %s', async (day, clock) => {
  const csv = `Time,Date,text\n${clock},${day},tide is out\n`;
  expect(await timeIn(csv)).toBe(EVENING);
  expect(await timeIn(csv, { inputTimezone })).toBe(EVENING - HOUR_MS);
});

it('takes no duration for a time of day', async () => {
  expect(await timeIn('date,response_time,text\n2020-03-20,0.35,tide is out\n')).toBe(Date.UTC(2020, 2, 20));
});

it.each([
  ['2020-03-20 18:30:00', 1],
  ['2020-03-20T18:30:00', 1],
  ['20200320183000', 1],
  ['2020-03-20T18:30:00Z', 0],
  ['20200320T183000Z', 0],
  ['2020-03-20 14:30 EDT', 0],
  ['Fri Mar 20 18:30:00 +0000 2020', 0],
  [String(EVENING / 1000), 0],
])('--input-timezone moves %s by %i hours', async (time, hours) => {
  expect(await timeIn(`time,text\n${time},tide is out\n`, { inputTimezone })).toBe(EVENING - hours * HOUR_MS);
});

it.each([
  [`date '2020-03-20' as "date", time '18:30' as "time"`, 1],
  [`timestamp '2020-03-20 18:30' as created`, 1],
  [`timestamptz '2020-03-20 18:30:00+00' as created`, 0],
])('reads %s from Parquet', async (columns, hours) => {
  const file = await byDuckDb(`select ${columns}, 'tide is out' as text`);
  expect(await timeIn(file)).toBe(EVENING);
  expect(await timeIn(file, { inputTimezone })).toBe(EVENING - hours * HOUR_MS);
});
