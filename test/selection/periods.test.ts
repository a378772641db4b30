import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PERIOD_UNITS, Periods } from '../../shared/selection/periods.ts';

test.each([
  ['minute', 'UTC', '2015-02-23T19:07:59Z', '2015-02-23T19:07+00:00'],
  ['hour', 'America/New_York', '2015-02-23T19:07:00Z', '2015-02-23T14:00-05:00'],
  ['hour', 'Asia/Kathmandu', '2015-02-23T19:07:00Z', '2015-02-24T00:00+05:45'],
  ['hour', 'America/New_York', '2015-11-01T05:30:00Z', '2015-11-01T01:00-04:00'],
  ['hour', 'America/New_York', '2015-11-01T06:30:00Z', '2015-11-01T01:00-05:00'],
  ['hour', 'Australia/Lord_Howe', '2015-10-03T15:45:00Z', '2015-10-04T02:00+11:00'],
  ['day', 'America/Sao_Paulo', '2017-10-15T03:00:00Z', '2017-10-15'],
  ['week', 'UTC', '2015-03-01T23:59:59Z', '2015-02-23'],
  ['week', 'UTC', '1969-12-28T12:00:00Z', '1969-12-22'],
  ['month', 'Asia/Tokyo', '2015-02-28T15:00:00Z', '2015-03'],
])('the %s in %s of %s is %s', (unit, zone, time, label) => {
  const periods = new Periods(unit, zone);
  expect(periods.label(periods.startOf(Date.parse(time)))).toBe(label);
});

const CLOCK_CHANGES = [
  ['America/New_York', '2015-11-01T06:00Z'],
  ['America/Sao_Paulo', '2017-10-15T03:00Z'],
  ['America/Sao_Paulo', '2018-02-18T02:00Z'],
  ['America/Havana', '2015-11-01T05:00Z'],
  ['Australia/Lord_Howe', '2015-10-03T15:30Z'],
  ['Australia/Lord_Howe', '2015-04-04T15:00Z'],
  ['Pacific/Apia', '2011-12-30T10:00Z'],
];

test('around a change of the clocks, periods follow one another without a gap and days agree with Intl', () => {
  const minutes = fc.oneof(fc.integer({ min: -90, max: 90 }), fc.integer({ min: -3000, max: 3000 }));
  const scenario = [fc.constantFrom(...CLOCK_CHANGES), fc.constantFrom(...PERIOD_UNITS), minutes];
  const property = fc.property(...scenario, ([timeZone, change], unit, minute) => {
    const time = Date.parse(change) + minute * 60_000;
    const periods = new Periods(unit, timeZone);
    const start = periods.startOf(time);
    const next = periods.next(start);
    expect(start <= time && time < next).toBe(true);
    expect([periods.startOf(start), periods.previous(next)]).toEqual([start, start]);
    expect(periods.label(next)).not.toBe(periods.label(start));
    if (unit === 'day') expect(periods.label(start)).toBe(new Date(time).toLocaleDateString('sv', { timeZone }));
  });
  fc.assert(property, { seed: 12, numRuns: 500 });
});
