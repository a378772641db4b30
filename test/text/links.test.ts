import { expect, test } from 'vitest';
import { domainOf, findLinks, normaliseLinks } from '../../shared/text/links.ts';

test.each([
  ['see https://example.org/a?b=1.', ['https://example.org/a?b=1']],
  [
    '(https://example.org/Pier_(town)), (http://example.org/x)',
    ['https://example.org/Pier_(town)', 'http://example.org/x'],
  ],
  ['[https://example.org/a](https://example.org/b)', ['https://example.org/a', 'https://example.org/b']],
  ['港https://example.org/añoです', ['https://example.org/año']],
  ['cut https://example.or… and bare http://', []],
])('the links of %s are %j', (text, links) => {
  expect(findLinks(text)).toEqual(links);
});

test('a link loses its fragment and its campaign parameters, and nothing else', () => {
  const given = [
    'https://Example.org/A?utm_source=x&id=7&UTM_medium=y#top',
    'http://a.example/?utm_x=1',
    'http://a.example/?b=utm_',
  ];
  expect(normaliseLinks(given)).toEqual([
    'https://Example.org/A?id=7',
    'http://a.example/',
    'http://a.example/?b=utm_',
  ]);
});

test('links to Twitter are left out, and those to hosts that only end like it are not', () => {
  const given = ['https://twitter.com/a', 'https://Mobile.X.com/a', 'https://box.com/', 'https://x.com.example/', ''];
  expect(normaliseLinks(given)).toEqual(['https://box.com/', 'https://x.com.example/']);
});

test.each(['https://WWW.Example.org:8080/a', 'http://name@example.org.?a=b@c', 'example.org/a#b'])(
  'the domain of %s is example.org',
  (link) => expect(domainOf(link)).toBe('example.org'),
);
