import fc from 'fast-check';
import { expect, it } from 'vitest';
import { encodedStart, usualTime as timeInBytes } from '../../shared/text/span.ts';

const usualTime = (text) => timeInBytes(encodedStart(text));

it('agrees with Date on every form that it takes', () => {
  const dates = fc.date({ min: new Date('2000-01-01Z'), max: new Date('2099-12-31Z'), noInvalidDate: true });
  const fractions = fc.constantFrom('', '.120', '.007999');
  const zones = fc.constantFrom('', 'Z', '+05:30', '-0800', ' -0330', ' +00:00');
  const property = fc.property(dates, fc.constantFrom(' ', 'T'), fractions, zones, (date, gap, fraction, zone) => {
    const [day, clock] = date.toISOString().slice(0, 19).split('T');
    const isoZone = zone.trim().replace(/(\d\d)(\d\d)/, '$1:$2') || 'Z';
    expect(usualTime(day + gap + clock + fraction + zone)).toBe(Date.parse(`${day}T${clock}${fraction}${isoZone}`));
    const [weekday, dayOfMonth, month, year] = date.toUTCString().split(/,? /);
    expect(usualTime(`${weekday} ${month} ${dayOfMonth} ${clock} +0000 ${year}`)).toBe(Date.parse(`${day}T${clock}Z`));
  });
  fc.assert(property, { seed: 2, numRuns: 1000 });
});

it.each(['2015-02-24T11:35:52.123-08:00', '2015-02-24 11:35:52 +0100', 'Tue Feb 24 19:35:52 +0000 2015'])(
  'makes nothing of %s with any one character wrong, or with more behind it',
  (text) => {
    for (let at = 0; at <= text.length; at++)
      for (const wrong of '/;x') expect(usualTime(text.slice(0, at) + wrong + text.slice(at + 1))).toBeUndefined();
  },
);

it.each([
  '2015-02-29 10:00:00',
  '2016-02-30 10:00:00',
  '2016-01-32 10:00:00',
  '2016-04-31 10:00:00',
  '2100-03-01 10:00:00',
  '1999-03-01 10:00:00',
  '2015-13-01 10:00:00',
  '2015-00-01 10:00:00',
  '2015-02-00 10:00:00',
  '2015-02-01 25:00:00',
  'Tue Foo 24 19:35:00 +0000 2015',
])('makes nothing of %s', (text) => {
  expect(usualTime(text)).toBeUndefined();
});

it('knows every day of the century', () => {
  const days = Array.from({ length: 36_525 }, (_, day) => Date.UTC(2000, 0, 1 + day));
  expect(days.filter((timeMs) => usualTime(new Date(timeMs).toISOString()) !== timeMs)).toEqual([]);
});
