import { expect, it } from 'vitest';
import { parseTime } from '../../../shared/formats/posts/time.ts';

it.each([
  '2015-02-24T19:35:00Z',
  '2015-02-24T20:35:00.000+01:00',
  '2015-02-24T19:35:00',
  '2015-02-24 11:35:00 -0800',
  '2015-02-24 19:35:00+00',
  '2015-02-24 19:35:00 UTC',
  '2015/2/24 19:35',
  'Tue Feb 24 19:35:00 +0000 2015',
  'Tue, 24 Feb 2015 19:35:00 GMT',
  'February 24th, 2015 at 7:35 PM',
  '24-Feb-15 19:35',
  '2/24/15 7:35 pm',
  '24/02/2015 19:35',
  '24.02.2015 19:35:00',
  '20150224193500',
  '1424806500',
  '1424806500000',
  '1424806500000000',
  '42059.81597222',
])('reads %s as the same moment', (text) => {
  expect(parseTime(text)).toBe(Date.UTC(2015, 1, 24, 19, 35));
});

it.each(['', 'soon', 'room 12', '7', '01/02/2015', '2015-02-30', '19:35', '2015-02-24 11:35 CST', '2015-02-24 25:61'])(
  'makes nothing of "%s"',
  (text) => {
    expect(parseTime(text)).toBeUndefined();
  },
);
