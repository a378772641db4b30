import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderForInputName, inputNameOf } from '../../shared/input/listing.ts';
import { parseRequest } from '../../shared/request.ts';
import { post } from '../support/conversation.ts';
import { runEngine, runOnFiles } from '../support/engine.ts';
import { jsonLines, tempFolder } from '../support/files.ts';
import { gkgRow, rss } from '../support/news.ts';
import { retweet, tweet } from '../support/tweets.ts';

const numbered = (posts) => posts.map((fields, index) => post({ id: String(index + 1), ...fields }));
const run = (posts, request) => runOnFiles({ 'a.jsonl': jsonLines(numbered(posts)) }, request);
const cells = (rows) => rows.map(({ language, ...row }) => Object.values(row).join(' '));
const times = (count, fields) => Array(count).fill(fields);

describe('--where', () => {
  test.each(['likes', '=1', 'likes>many', 'likes>1,2', 'likes>', 'a==1', 'a=>1', '!=1', ':parentId=1', '.=1'])(
    'refuses %s by name',
    (condition) => {
      expect(() => parseRequest({ input: ['a'], where: [condition] })).toThrow(`cannot read "${condition}"`);
    },
  );

  const VALUES = ['9007199254740992', '9007199254740993', '-9007199254740993', '1e3', '0.0', 'İZMİR', 'a,b', '=1', ' '];
  test.each([
    ['v=9007199254740993', [1]],
    ['v>9007199254740992', [1]],
    ['v<-9007199254740992', [2]],
    ['v>=9007199254740993', [1]],
    ['v<=0', [2, 4]],
    ['v=1000.0,-0', [3, 4]],
    ['v=izmir', [5]],
    ['v=a\\,b', [6]],
    ['v= =1', [7]],
    ['v=', [8]],
    ['user=@USER3', [3]],
    ['hashtag=#tag4', [4]],
  ])('%s', async (condition, kept) => {
    const posts = VALUES.map((v, index) => ({ v, user: String(index), tags: [`tag${index}`] }));
    const { results } = await run(posts, { where: [condition], jobs: ['users'] });
    expect(results.users.map(({ userId }) => Number(userId))).toEqual(kept);
  });
});

test('values that are no numbers where numbers are needed are counted in warnings', async () => {
  const posts = [2, 'many', 1.5, [1, 2], undefined].map((n) => ({ n, tags: ['owl'] }));
  const { warnings } = await run(posts, { where: ['n>0'], jobs: ['hashtags'] });
  expect(warnings).toEqual(['--where left out records whose "n" is not a number (1 record)']);
  const weighed = await run(posts, { count: 'n', jobs: ['hashtags'] });
  expect(cells(weighed.results.hashtags)).toEqual(['owl 2']);
  expect(weighed.warnings).toEqual(['--count passed over records whose "n" is not one whole number (3 records)']);
});

test('a field that no record has is refused with the nearest names, and one that is only empty is not', async () => {
  const posts = [{ airline: 'Wren Air', note: null, country: '' }];
  for (const request of [
    { group: 'airlines' },
    { rank: ['airlines'] },
    { where: ['airlines!=a'] },
    { count: 'airlines' },
  ])
    await expect(run(posts, request)).rejects.toThrow('no record has the field "airlines"; did you mean "airline"');
  await expect(run(posts, { group: 'views' })).rejects.toThrow('no record has the field "views"');
  expect((await run(posts, { rank: ['note', 'country'] })).whyEmpty.values).toMatch('no selected record has a value');
  expect((await run([...times(50, {}), { late: 1 }], { rank: ['late'] })).results.values).toHaveLength(1);
});

test('a sum is exact up to 2^53, and is refused from there on, also if negative numbers would hide that', async () => {
  const sumOf = (...numbers) =>
    run(
      numbers.map((n) => ({ n, tags: ['owl'] })),
      { count: 'n', jobs: ['hashtags'] },
    );
  expect((await sumOf(2 ** 53 - 2, 1)).results.hashtags[0].count).toBe(2 ** 53 - 1);
  expect((await sumOf(2, -5)).results.hashtags[0].count).toBe(-3);
  await expect(sumOf(2 ** 53 - 1, 1)).rejects.toThrow('--count cannot add up "n" exactly');
  await expect(sumOf(2 ** 53 - 1, 2, 1 - 2 ** 53)).rejects.toThrow('--count cannot add up "n" exactly');
});

test('a record whose lists multiply beyond all reason is refused', async () => {
  const list = (length, start = 'v') => Array.from({ length }, (_, index) => start + index);
  const request = { group: 'a', rank: ['b'], top: 1, skipUnreadable: true };
  expect((await run([{ a: list(300), b: list(300) }], request)).results.values).toHaveLength(300);
  await expect(run([{ a: list(1001), b: list(1000) }], request)).rejects.toThrow(
    'one record has too many combinations to count: 1,001 values of "group a" times 1,000',
  );
  await expect(run([{ a: list(600, 'v'.repeat(800)), b: list(600) }], request)).rejects.toThrow(
    'too many combinations',
  );
});

describe('--compare', () => {
  const request = { jobs: ['hashtags'], group: 'side', compare: true };

  test('says when there is nothing to compare with', async () => {
    await expect(run([{}], { compare: true })).rejects.toThrow(
      '--compare has nothing to compare with: name the groups',
    );
    const reason = '--compare has nothing to compare with: all that hashtags counted is in one group';
    for (const side of ['a', '']) {
      const alone = await run(times(6, { side, tags: ['owl'] }), { ...request, partitions: 3 });
      expect([alone.warnings, alone.whyEmpty.hashtags]).toEqual([[reason], reason]);
    }
    const days = [0, 1].map((day) => ({ side: `s${day}`, tags: ['owl'], timeMs: 1.6e12 + day * 86_400_000 }));
    expect((await run(days, { ...request, by: 'day' })).whyEmpty.hashtags).toBe(`${reason} for each period`);
  });

  test('needs a count of five and a greater share, and leaves out negative sums', async () => {
    const sides = (count) => [...times(count, { side: 'a', tags: ['owl'], n: 1 }), { side: '', tags: ['wren'], n: 1 }];
    expect((await run(sides(4), request)).whyEmpty.hashtags).toMatch('found nothing typical');
    expect(cells((await run(sides(5), request)).results.hashtags)).toEqual(['a owl 5 0 5.41 1']);
    const even = ['a', 'b'].flatMap((side) => times(5, { side, tags: ['owl', 'wren'] }));
    expect((await run(even, request)).results.hashtags).toEqual([]);
    const weighed = await run([...sides(5), { side: '', tags: ['owl'], n: -9 }], { ...request, count: 'n' });
    expect(cells(weighed.results.hashtags)).toEqual(['a owl 5 0 5.41 1']);
  });
});

test('--fill-gaps writes empty periods, up to a limit', async () => {
  const posts = ['2021-03-01', '2021-03-03'].map((day) => ({ text: 'owls', timeMs: Date.parse(day) }));
  const request = { track: ['owls', 'owls'], jobs: ['timeline'], by: 'day', fillGaps: true, top: 1 };
  const { results } = await run(posts, request);
  expect(cells(results.terms)).toEqual(['2021-03-01 owls 1 1 1', '2021-03-02 owls 0 0 0', '2021-03-03 owls 1 1 1']);
  expect(results.timeline.map(({ count }) => count)).toEqual([1, 0, 1]);
  const far = [{ timeMs: 1.6e12 }, { timeMs: 1.6e12 + 1_000_000 * 60_000 }];
  await expect(run(far, { track: ['a', 'b'], by: 'minute', fillGaps: true })).rejects.toThrow(
    'more than 2,000,000 rows',
  );
});

test('a job that needs an option says so', async () => {
  await expect(run([{}], { jobs: ['terms'] })).rejects.toThrow('the job "terms" needs --track');
});

test('a sample takes a post once, knows one without an id by its text, and keeps its own columns', async () => {
  const files = { 'a.csv': 'text,user,group,Time\nowls hunt,a,x,\nowls hunt,a,x,\nswifts fly,b,y,\n' };
  const { results } = await runOnFiles(files, { sample: 5, keepFields: ['group', '.group', 'Time'] });
  const shown = results.sample.map((row) => [row.text, row['.group'], row['..group'], row['.Time']]);
  expect(shown.sort()).toEqual([
    ['owls hunt', 'x', 'x', ''],
    ['swifts fly', 'y', 'y', ''],
  ]);
});

test('popular takes the greatest number seen, also inside retweets, and accounts describes each author', async () => {
  const original = (likes) => tweet({ id: '1', text: 'last boat', favorite_count: likes });
  const later = { created_at: 'Mon May 14 20:00:00 +0000 2018' };
  const posts = [
    original(3),
    retweet(original(9), { id: '2', ...later }),
    tweet({ id: '3', in_reply_to_status_id_str: '1' }),
  ];
  const files = { a: jsonLines(posts) };
  const { results } = await runOnFiles(files, { jobs: ['popular', 'accounts'] });
  expect(cells(results.popular)).toEqual(['1 7 user7 9 last boat']);
  expect(results.accounts).toMatchObject([
    { count: 3, retweets: 1, replies: 1, days: 2, last: '2018-05-14T20:00:00.000Z' },
  ]);
  const famous = retweet(original(0), { id: '2', user: '8' });
  famous.user.followers_count = 1000;
  const followed = await runOnFiles({ a: jsonLines([original(0), famous]) }, { jobs: ['popular'], count: 'followers' });
  expect(followed.results.popular.map(({ count }) => count)).toEqual([3]);
});

describe('input', () => {
  const one = jsonLines([tweet()]);

  test('is the last part of the first argument that gives a file', async () => {
    const files = { 'a (1)/x.json': one, 'a (1)/y.jsonl': one, 'a (1)/z.jsonl': one, 'b/c/d': one, e: one };
    const input = ['a (1)/*.jsonl', 'a (1)/', 'b/*', 'e'];
    const { results } = await runOnFiles(files, { input, rank: ['input'] });
    expect(cells(results.values)).toEqual(['input *.jsonl 2', 'input * 1', 'input a (1) 1', 'input e 1']);
    const copy = `s3://b/uploads/0123456789abcdef/0/${folderForInputName('.a=b %')}x.json`;
    expect(await inputNameOf(copy, ['s3://b/uploads/0123456789abcdef/'])).toBe('.a=b %');
  });

  test('is not taken from the cache of a run with other arguments, and warns of namesakes', async () => {
    const [folder, cache] = [tempFolder({ 'a/p': one, 'b/p': one }), tempFolder()];
    const ask = (...names) => runEngine({ input: names.map((name) => join(folder, name)), rank: ['input'] }, { cache });
    expect(cells((await ask('a', 'b')).results.values)).toEqual(['input a 1', 'input b 1']);
    const { results, warnings } = await ask('a/p', 'b/p');
    expect(cells(results.values)).toEqual(['input p 2']);
    expect(warnings[0]).toMatch('several inputs end in "p"');
  });
});

describe('with pseudonyms', () => {
  const withKey = () => ({ pseudonymise: join(tempFolder({ key: 'a made-up key of some length' }), 'key') });
  const posts = [
    { text: 'thanks @Wrenair', mentions: ['Wrenair'], boss: 'wrenair', person: 'wrenair', n: 4 },
    { text: 'hello' },
  ];

  test("a field of the source's own is shown only if it is revealed, also under a name that news has", async () => {
    for (const request of [{ group: 'boss' }, { rank: ['person'] }, { sample: 1, keepFields: ['boss'] }])
      await expect(run(posts, { ...request, ...withKey() })).rejects.toThrow('also name it in --reveal');
    expect(() => parseRequest({ input: ['a'], group: 'boss', pseudonymise: 'key' })).toThrow('--reveal');
    expect(cells((await run(posts, { rank: ['boss'], reveal: ['boss'], ...withKey() })).results.values)).toEqual([
      'boss wrenair 1',
    ]);
    expect((await run(posts, { jobs: ['mentions'], count: 'n', ...withKey() })).results.mentions[0].count).toBe(4);
    await expect(run(posts, { where: ['bos=1'], ...withKey() })).rejects.not.toThrow('"boss"');
  });

  test('terms and conditions work on the real accounts, and no result names one', async () => {
    const output = join(tempFolder(), 'out');
    const where = ['mention=wrenair', 'boss=wrenair', 'user=user7', 'n>3'];
    const summary = await run(posts, {
      track: ['@wrenair', '@WRENAIR', 'hello'],
      where,
      rank: ['mention'],
      output,
      ...withKey(),
    });
    const pseudonym = `@${summary.results.values[0].value}`;
    expect(summary.results.terms.map(({ term, count }) => [term, count])).toEqual([
      [pseudonym, 1],
      [pseudonym, 1],
      ['hello', 0],
    ]);
    for (const name of ['summary.json', ...summary.outputs])
      expect(readFileSync(join(output, name), 'utf8'), name).not.toMatch(/wrenair|user7/i);
  });
});

describe('news', () => {
  const FEEDS = {
    'a.xml': rss(
      '<title>Ferry strike ends</title><link>https://www.a.example/1</link><category>Sea &amp; port</category><category>Work</category>',
      '<title>Ferry fares</title><description>The fares rise</description><dc:creator><![CDATA[A <b>Wren</b>]]></dc:creator>',
    ),
    'b.xml':
      '<feed><title>Atom Post</title><entry><title>Owls</title><author><name>Swift</name></author><category term="Work"/><source><title>Other</title></source></entry></feed>',
    'c.json': JSON.stringify({ items: [{ title: 'Ferry', content_text: 'x', tags: ['Work'] }], title: 'JSON Times' }),
    'd.jsonl': jsonLines([{ tallybirdArticles: 1, feed: 'Saved', title: 'Owls' }]),
  };

  test('an article has its source, its link and the fields of its item', async () => {
    const rank = ['source', 'domain', 'category', 'category.term', 'author.name', 'dc:creator', 'tags'];
    expect(cells((await runOnFiles(FEEDS, { rank })).results.values)).toEqual([
      ...['author.name Swift 1', 'category Sea & port 1', 'category Work 1', 'category.term Work 1'],
      ...['dc:creator A Wren 1', 'domain a.example 1'],
      ...['source The Channel 2', 'source Atom Post 1', 'source JSON Times 1', 'source Saved 1', 'tags Work 1'],
    ]);
    await expect(runOnFiles(FEEDS, { group: 'categori' })).rejects.toThrow('did you mean "category"');
  });

  const ITEM = '<item><title>La huelga del puerto</title></item>';
  test.each([
    ['a.xml', `<rss><channel><language>es-AR</language>${ITEM}</channel></rss>`],
    ['a.xml', `<rss><channel><language>es${ITEM}</channel></rss>`],
    ['a.xml', `<rss><channel><language>\n<![CDATA[es]]>\n</language>stray${ITEM}</channel></rss>`],
    ['a.xml', `<rss><channel><dc:language> spa </dc:language>${ITEM}</channel></rss>`],
    [
      'a.xml',
      '<feed xml:lang="es"><title xml:lang="en">T</title><entry><title>La huelga del puerto</title></entry></feed>',
    ],
    ['a.json', JSON.stringify({ language: 'es', items: [{ content_text: 'La huelga del puerto' }] })],
    ['a.json', JSON.stringify({ language: 'en', items: [{ language: 'es', content_text: 'La huelga del puerto' }] })],
    ['a.jsonl', jsonLines([{ tallybirdArticles: 1, language: 'es', title: 'La huelga del puerto' }])],
  ])('an article takes the stop words of the language that its feed declares: %s %s', async (name, feed) => {
    const pseudonymise = join(tempFolder({ key: 'a1'.repeat(32) }), 'key');
    for (const request of [{ jobs: ['words'] }, { jobs: ['words'], pseudonymise }, { rank: ['word'] }]) {
      const { words, values } = (await runOnFiles({ [name]: feed }, request)).results;
      expect((words ?? values).map(({ word, value }) => word ?? value)).toEqual(['huelga', 'puerto']);
    }
  });

  test.each(['ro', 'ron'])('a feed that declares %s takes the Romanian stop words', async (language) => {
    const feed = jsonLines([{ tallybirdArticles: 1, language, title: 'Greva pentru port' }]);
    const { words } = (await runOnFiles({ 'a.jsonl': feed }, { jobs: ['words'] })).results;
    expect(words.map(({ word }) => word)).toEqual(['greva', 'port']);
  });

  test("one article's language is not taken for its feed's", async () => {
    const feed = `<rss><channel><item><title>the</title><language>es</language></item>${ITEM}</channel></rss>`;
    const { words } = (await runOnFiles({ 'a.xml': feed }, { jobs: ['words'] })).results;
    expect(words.map(({ word }) => word)).toEqual(['del', 'huelga', 'la', 'puerto']);
  });

  test('the title of a long JSON Feed is found before its items', async () => {
    const items = times(3000, { title: 'Ferry', content_text: 'x'.repeat(400) });
    const feed = JSON.stringify({ title: 'JSON Times', items });
    expect(cells((await runOnFiles({ feed }, { rank: ['source'] })).results.values)).toEqual([
      'source JSON Times 3000',
    ]);
  });

  test('words reads articles when it is named, and its rows lead to them', async () => {
    const { results } = await runOnFiles(FEEDS, { jobs: ['words'], where: ['word=fares'], group: 'source' });
    expect(cells(results.words)).toEqual(['The Channel fares 2', 'The Channel ferry 1', 'The Channel rise 1']);
    expect((await runOnFiles(FEEDS)).results.words).toBeUndefined();
    const { warnings } = await runOnFiles(FEEDS, { jobs: ['words'], count: 'accounts' });
    expect(warnings).toContain('--count accounts passed over news, which has no accounts (5 records)');
  });

  const GDELT = {
    'a.gkg.csv': ['20260302091500', '20260331230000', '20260401000000']
      .map((stamp) => gkgRow(['Wren'], stamp))
      .join(''),
  };

  test("--by and --group divide GDELT's topics, also in topics.jsonl", async () => {
    const output = join(tempFolder(), 'out');
    const request = { jobs: ['topics'], by: 'month', timezone: 'Europe/Madrid', group: 'source', output };
    const { results } = await runOnFiles(GDELT, request);
    expect(cells(results.topics)).toEqual([
      '2026-03-01 news.example.org 2026-03 Wren 1',
      '2026-04-01 news.example.org 2026-04 Wren 2',
    ]);
    expect(JSON.parse(readFileSync(join(output, 'topics.jsonl'), 'utf8').split('\n')[0])).toEqual({
      ...{ data: '2026-03-01', group: 'news.example.org', period: '2026-03' },
      result: [{ topic: 'Wren', count: 1 }],
    });
  });

  test.each([
    [GDELT, { where: ['source=other'] }, '--where selects nothing: it leaves out the 3 GDELT rows of the input'],
    [
      { 'a.txt': 'Wren Air flies again.\n' },
      { match: ['owl'] },
      '--match selects nothing: it leaves out the 1 line of the input',
    ],
    [FEEDS, { where: ['source=other'] }, '--where selects nothing: it leaves out the 5 articles of the input'],
  ])('a selection that keeps nothing is explained: %#', async (files, request, reason) => {
    const { warnings, whyEmpty } = await runOnFiles(files, request);
    expect([warnings, Object.values(whyEmpty)[0]]).toEqual([[reason], reason]);
  });
});
