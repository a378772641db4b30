import { appendFileSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { reportView } from '../../../shared/results/report/view.ts';
import { runShown, startExplorer } from '../../support/explorer.ts';
import { jsonLines, tempFolder } from '../../support/files.ts';
import { tweet } from '../../support/tweets.ts';

const WEEK = resolve('samples/week.jsonl');
const IN_MEMORY = /kept in about/;

const barsOf = ({ report }, id) => report.sections.find((section) => section.id === id).panels[0].bars;
const withoutLinks = (value) =>
  JSON.parse(
    JSON.stringify(value, (key, part) => (key === 'marks' || key === 'link' || part?.only ? undefined : part)),
  );

function expectAsRun({ report, posts, command }, cwd) {
  const figures = ({ tiles, timelines, shares, clusters, warnings, empty, sections }, more = []) =>
    withoutLinks({
      ...{ tiles, timelines, shares, clusters, warnings, empty },
      sections: Object.fromEntries([...sections, ...more].map((section) => [section.id, section])),
    });
  expect(figures(report, posts)).toEqual(figures(reportView(JSON.parse(runShown(command, '--json', cwd)))));
}

test.each([
  ['kept posts', [WEEK, '--unique', '--timezone', 'Europe/Madrid', '--split-size', '40000'], IN_MEMORY],
  ['posts that outgrow the memory', [WEEK, '--memory', '50KB'], /do not fit into --memory/],
  ['a table', [resolve('samples/posts.csv'), '--text-column', 'text'], IN_MEMORY],
  ['two platforms', [resolve('samples/toots.jsonl'), resolve('samples/tweets.jsonl')], IN_MEMORY],
  ['posts and news', [WEEK, resolve('samples/news.xml')], /Only posts are kept/],
  ["a user's job", [WEEK, '--job-file', resolve('examples/emoji.mjs')], /Your own job/],
])('every figure of %s is that of the shown command', async (_, args, source) => {
  const { view } = await startExplorer(args);
  for (const choices of [
    'match-all=the',
    'jobs=all&rank=kind&track=fe*&where=kind!%3Dreply',
    'group=kind&compare=&by=week',
  ]) {
    const { answer } = await view(choices);
    expect(answer.notes.at(-1)).toMatch(source);
    expectAsRun(answer);
  }
});

test('news is explored by its dates, words and names, and can be read', async () => {
  const { view } = await startExplorer([resolve('samples/news.xml')]);
  const { answer } = await view(barsOf((await view()).answer, 'words')[0].links.only);
  expect(answer.command).toMatch(/--jobs newsTimeline,words,entities --sample 10 --where word=/);
  expectAsRun(answer);
  const [{ title, columns }] = answer.report.timelines.charts;
  expect(title).toMatch(/^Articles per /);
  expect(answer.posts[0].panels[0].quotes).toHaveLength(columns.reduce((sum, { count }) => sum + count, 0));
  const named = (await view(barsOf(answer, 'entitiesByKind')[0].links.only)).answer;
  expect(named.posts[0].panels[0].quotes[0].marks).not.toEqual([]);
  expect((await view('jobs=timeline')).error).toContain('cannot run together with "timeline"');
});

test('a pair of words, of hashtags or of accounts leads to its posts', async () => {
  const texts = ['grey owls #a #b @wren', 'grey owls #a #b @wren', 'owls grey #a @lark', 'nothing #b'];
  const rows = texts.map((text, at) => `${at + 1},${at < 3 ? 'ann' : 'bob'},${text}`);
  const cwd = tempFolder({ 'posts.csv': ['id,username,text', ...rows].join('\n') });
  const { view } = await startExplorer(['posts.csv'], { cwd });
  const { answer } = await view('jobs=bigrams,hashtagNetwork,mentionNetwork');
  for (const job of ['bigrams', 'hashtagNetwork', 'mentionNetwork'])
    expect([job, (await view(barsOf(answer, job)[0].links.only)).answer.selected]).toEqual([job, 2]);
});

test('every kind of row leads to the posts that it counted, or to all others', async () => {
  const { view } = await startExplorer([WEEK]);
  const { answer } = await view('count=posts&rank=kind&jobs=links,languages,accounts');
  for (const job of ['words', 'hashtags', 'mentions', 'domains', 'links', 'users', 'accounts', 'languages', 'values']) {
    const { links, count } = barsOf(answer, job)[0];
    expect([job, (await view(links.only)).answer.selected]).toEqual([job, count]);
    expect([job, (await view(links.without)).answer.selected]).toEqual([job, answer.selected - count]);
  }
});

test.each([
  [['--stop-words', 'none'], 'the'],
  [['--detect-language'], 'écluse'],
])('a word leads to its posts with %j', async (flags, word) => {
  const text = "the boat, et nous avons regardé longtemps les bateaux qui passent par l'écluse du vieux canal";
  const cwd = tempFolder({ 'posts.jsonl': jsonLines([tweet({ text, lang: 'und' })]) });
  const { view } = await startExplorer(['posts.jsonl', ...flags], { cwd });
  expect((await view(`where=word%3D${word}`)).answer.selected).toBe(1);
});

test('an account is chosen across a change of its handle, apart from its namesake', async () => {
  const posts = ['1 7 lark', '2 7 owl', '3 8 owl']
    .map((post) => post.split(' '))
    .map(([id, user, handle]) => tweet({ id, user, handle }));
  const { view } = await startExplorer(['posts.jsonl'], { cwd: tempFolder({ 'posts.jsonl': jsonLines(posts) }) });
  const { answer, chips } = await view(barsOf((await view()).answer, 'users')[0].links.only);
  expect(answer.posts[0].panels[0].quotes.map(({ source }) => source).sort()).toEqual(['@lark', '@owl']);
  expect(chips).toMatchObject([{ opening: 'by', text: '@owl' }]);
});

test('a value with a comma leads to its posts, and one that no condition can name leads nowhere', async () => {
  const cwd = tempFolder({ 'posts.csv': 'text,place,a=b\nowls fly,"Vic, Osona",x\nlarks sing,Vic,x\n' });
  const { view } = await startExplorer(['posts.csv'], { cwd });
  const { answer } = await view('rank=place,a%3Db');
  expect(barsOf(answer, 'values')).toEqual([{ label: 'x', count: 2 }]);
  const narrowed = (await view(barsOf(answer, 'values-2')[1].links.only)).answer;
  expect(narrowed.posts[0].panels[0].quotes).toMatchObject([{ text: 'owls fly' }]);
});

test.each([
  ['Europe/Madrid', 1],
  ['America/St_Johns', 1],
  ['Europe/Madrid', 24],
  ['America/Santiago', 24 * 9],
])('a column selects the posts that it shows, in %s with a post every %i hours', async (timezone, stepHours) => {
  // Madrid's clocks go back in the middle.
  const times = Array.from(
    { length: 80 },
    (_, index) => Date.UTC(2024, 9, 27, 1) + (index - 40) * stepHours * 3_600_000,
  );
  const posts = times.map((timeMs, index) => tweet({ id: String(index), created_at: new Date(timeMs).toISOString() }));
  const cwd = tempFolder({ 'posts.jsonl': jsonLines(posts) });
  const { view } = await startExplorer(['posts.jsonl', '--timezone', timezone], { cwd });
  const { periods, report } = (await view()).answer;
  const { columns } = report.timelines.charts[0];
  const middle = columns.length >> 1;
  for (const column of [0, middle - 1, middle, columns.length - 1])
    expect((await view(`${new URLSearchParams(periods[column])}`)).answer.selected).toBe(columns[column].count);
  const [from, to] = [times[3] + 1, times[70] + 1].map((timeMs) => new Date(timeMs).toISOString());
  const within = (await view(`from=${from}&to=${to}`)).answer.periods;
  expect([within[0].from, within.at(-1).to]).toEqual([from, to]);
});

test('only the fields that look like categories are suggested', async () => {
  const rows = Array.from(
    { length: 40 },
    (_, at) => `owl ${at},${'ab'[at % 2]},${at % 2},noon 12:0${at % 2},<b>${at % 2}</b>,same`,
  );
  const cwd = tempFolder({ 'posts.csv': ['text,mood,score,seen,via,site', ...rows].join('\n') });
  const { url } = await startExplorer(['posts.csv'], { cwd });
  expect(await (await fetch(url)).text()).toContain('"suggested":["mood"]');
});

test('of short feeds, the source is suggested and the titles are not, and an article is headed by its site', async () => {
  const item = (name, n) => `<item><title>${name} ${'abc'[n]}</title><link>https://${name}.example/${n}</link></item>`;
  const feed = (name) =>
    `<rss><channel><title>${name}</title>${[0, 1, 2].map((n) => item(name, n)).join('')}</channel></rss>`;
  const cwd = tempFolder({ 'a.xml': feed('owl'), 'b.xml': feed('lark') });
  const { url, view } = await startExplorer(['a.xml', 'b.xml'], { cwd });
  expect(await (await fetch(url)).text()).toContain('"suggested":["source"]');
  const [{ quotes }] = (await view('where=source%3Dowl')).answer.posts[0].panels;
  expect(quotes.map(({ source }) => source)).toEqual(Array(3).fill('owl.example'));
});

test('a changed file is read again', async () => {
  const cwd = tempFolder({ 'posts.jsonl': jsonLines([tweet({ text: 'owls' })]) });
  const { view } = await startExplorer(['posts.jsonl'], { cwd });
  expect((await view()).answer.selected).toBe(1);
  appendFileSync(join(cwd, 'posts.jsonl'), jsonLines([tweet({ id: '2', text: 'owls' })]));
  expect((await view()).answer.selected).toBe(2);
});

test('a view is saved as the files that its command writes', async () => {
  const cwd = tempFolder();
  const { at, view } = await startExplorer([WEEK], { cwd });
  const choices = 'where=hashtag%3Dferrystrike';
  const { command, downloads, selected } = (await view(choices)).answer;
  runShown(command, '--out results --export csv', cwd);
  const saved = {};
  for (const { file } of downloads)
    saved[file] = String(Buffer.from(await (await fetch(at(`save/${file}`, choices))).arrayBuffer()));
  for (const file of ['export.csv', 'words.csv', 'sample.csv'])
    expect(saved[file]).toBe(readFileSync(join(cwd, 'results', file), 'utf8'));
  expect(saved['export.parquet']).toMatch(/^PAR1/);
  expect(saved['report.html']).toContain(`"label":"Posts","value":"${selected}"`);
  expect(saved['report.html']).not.toContain('token=');
});

test('with pseudonyms, nothing that is served names an account, and a pseudonym leads to its posts', async () => {
  const posts = [
    tweet({ id: '1', user: '424242', handle: 'secretowl', text: 'hello @secretlark', secretkey: 'secretvalue' }),
    tweet({ id: '2', user: '424242', handle: 'secretowl', text: 'see https://instagram.com/secretlark now' }),
    tweet({ id: '3', user: '8', handle: 'secretwren', text: 'hello again' }),
    tweet({ id: '4', user: '9', handle: 'secretbot', text: 'hello spam' }),
  ];
  const cwd = tempFolder({ 'posts.jsonl': jsonLines(posts), key: 'k'.repeat(32) });
  const args = ['posts.jsonl', '--pseudonymise', 'key', '--without-user', 'secretbot'];
  const { url, at, view } = await startExplorer(args, { cwd });
  const first = await view('jobs=links');
  expect(first.answer.selected).toBe(3);
  expect(first.answer.notes[0]).toContain('the command has pseudonyms');
  const served = [url.href, first.text];
  for (const job of ['users', 'mentions', 'links']) {
    const { links, count } = barsOf(first.answer, job)[0];
    const [only, without] = [await view(links.only), await view(links.without)];
    expect([job, only.answer.selected, without.answer.selected]).toEqual([job, count, 3 - count]);
    expectAsRun(only.answer, cwd);
    served.push(only.text, without.text);
  }
  for (const path of ['/', 'save/report.html', 'save/export.csv', 'save/sample.csv', 'save/summary.json'])
    served.push(await (await fetch(at(path))).text());
  served.push((await view('rank=user.screen_name')).text, (await view('group=user&rank=mention')).text);
  expect(served.join().match(/secret\w+|424242/g)).toBeNull();
});
