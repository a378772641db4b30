import { expect, test } from 'vitest';
import { domainOf, findLinks, normaliseLinks } from '../../shared/text/links.ts';
import { runOnFiles } from '../support/engine.ts';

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
    'https://example.org/A?id=7',
    'http://a.example/',
    'http://a.example/?b=utm_',
  ]);
});

test.each([
  ['https://a.example/?id=7', ['HTTPS://A.example?fbclid=1&id=7', 'https://a.example/?id=7&gclid=2&igshid#top']],
  ['https://fähre.example:8/Ä', ['https://xn--fhre-loa.example:8/Ä', 'https://FÄHRE.example:8/Ä']],
  ['https://a.example/Café_(港)🦉', ['https://a.example/%43af%c3%a9_%28%E6%B8%AF%29%F0%9F%A6%89']],
  ['https://a.example/?q=é%26', ['https://a.example/?q=%C3%A9%26']],
  ['https://a.example/%2F%3F%2541%20%C2%A0%E2%80%AE%E9%', ['https://a.example/%2f%3f%2541%20%c2%a0%e2%80%ae%e9%']],
  ['https://youtu.be/a', ['https://youtu.be/a?si=1&feature=share']],
  ['https://a.example/?si=1&gclids=2', ['https://a.example?si=1&gclids=2']],
])('%s is the one spelling of %j', (link, spellings) => {
  expect(normaliseLinks(spellings)).toEqual(spellings.map(() => link));
});

test.each([
  '<https://a.example/港>。次 <https://a.example/t/ميناء-2>، <https://a.example/?q=항구> <https://a.example/हिन्दी>',
  '<https://例え.example/東京2020大会> <https://a.example/wiki/JR東日本> <https://a.example/2024年> <https://www.例え.jp/>',
  '<http://t.cn/A6x>今晚<http://t.cn/A7>です <https://a.example/x>,见 <https://a.example/x>.次 <https://a.example/x>❤️',
])('a link keeps its path in any script, but not the text that is glued to it: %s', (marked) => {
  const links = Array.from(marked.matchAll(/<(.*?)>/g), ([, link]) => link);
  expect(findLinks(marked.replace(/[<>]/g, ''))).toEqual(links);
});

test('links to Twitter are left out, and those to hosts that only end like it are not', () => {
  const given = ['https://twitter.com/a', 'https://Mobile.X.com/a', 'https://box.com/', 'https://x.com.example/', ''];
  expect(normaliseLinks(given)).toEqual(['https://box.com/', 'https://x.com.example/']);
});

test.each(['https://WWW.Example.org:8080/a', 'http://name@example.org.?a=b@c', 'example.org/a#b'])(
  'the domain of %s is example.org',
  (link) => expect(domainOf(link)).toBe('example.org'),
);

test('a link counts as one, and is selected, whether or not it is percent-encoded', async () => {
  const spellings = ['https://a.example/é', 'https://a.example/%C3%A9'];
  const files = { 'a.csv': `id,text\n1,see ${spellings[0]}\n2,see ${spellings[1]}\n` };
  for (const where of [undefined, ...spellings.map((link) => [`link=${link}`])]) {
    const { results } = await runOnFiles(files, { jobs: ['links'], where });
    expect(results.links).toMatchObject([{ url: spellings[0], count: 2 }]);
  }
});
