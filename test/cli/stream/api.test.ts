import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openStream } from '../../../cli/stream/api.ts';
import { parseLanguageMap } from '../../../cli/stream/language-map.ts';
import { asTweet, naiveWindows, somePosts } from '../../stream/support/posts.ts';
import { jsonLines, tempFolder } from '../../support/files.ts';

const posts = somePosts(120);
const lines = (some) => jsonLines(some.map(asTweet));

async function windowsOf(options, controls) {
  const windows = [];
  for await (const window of openStream(options, controls)) windows.push(window);
  return windows;
}

test('files in any order give the exact windows of the languages asked for', async () => {
  const halves = [0, 1].map((half) => lines(posts.filter((_, index) => index % 2 === half).reverse()));
  const folder = tempFolder({ 'a.jsonl': halves[0], 'b.jsonl': halves[1], 'notes.txt': 'Some words.\nAnd more.\n' });
  const warnings = [];
  const windows = await windowsOf(
    { sources: [`${folder}/*`], languages: ['ES', 'ja'] },
    { onWarning: (text) => warnings.push(text) },
  );
  expect(windows).toMatchObject(naiveWindows(posts.filter(({ language }) => language !== 'en')));
  expect(warnings).toEqual([expect.stringMatching(/notes.txt: .*passed over/)]);
});

test('the columns that were guessed are named once for files of one kind', async () => {
  const table = 'message,sender,sent\ntide is out #quay,wren,2024-05-01T10:00:00Z\n';
  const warnings = [];
  await windowsOf(
    { sources: [`${tempFolder({ 'a.csv': table, 'b.csv': table })}/*`] },
    { onWarning: (text) => warnings.push(text) },
  );
  expect(warnings).toEqual(['columns taken: text "message", author "sender", time "sent"; no id']);
});

test('a selection applies to the windows, is reported, and must be the same on a resume', async () => {
  const folder = tempFolder({ 'a.jsonl': lines(posts) });
  const from = '2019-07-03T06:30:20Z';
  const options = { sources: [`${folder}/a.jsonl`], state: `${folder}/state`, from, withoutUser: ['8', '9'] };
  const kept = posts.filter(({ timeMs, userId }) => timeMs >= Date.parse(from) && userId > 9);
  expect(await windowsOf(options)).toMatchObject(naiveWindows(kept));
  const { value } = await openStream({ ...options, withoutUser: ['9', '8'] }).next();
  expect(value).toMatchObject({ posts: kept.length, unselected: posts.length - kept.length });
  await expect(windowsOf({ ...options, retweets: false })).rejects.toThrow(`--from ${from} --without-user "8,9";`);
});

test('top cuts what is yielded, and neither the alerts nor the files', async () => {
  const folder = tempFolder({ 'a.jsonl': lines(posts), 'out/keep.txt': '', 'out/2001-01-01T00-00-00.000Z.json': '' });
  const output = `${folder}/out`;
  const windows = await windowsOf({ sources: [`${folder}/a.jsonl`], top: 1, alert: 1, output, force: true });
  const { hashtags } = naiveWindows(posts)[2];
  expect(windows[2]).toMatchObject({ hashtags: hashtags.slice(0, 1), alerts: hashtags });
  expect(JSON.parse(readFileSync(`${output}/2019-07-03T06-30-00.000Z.json`, 'utf8')).hashtags).toEqual(hashtags);
  expect(readdirSync(output)).toHaveLength(windows.length + 1);
});

test('with state, a later file completes the open windows, and a repeat counts nothing', async () => {
  const folder = tempFolder({ 'a.jsonl': lines(posts.slice(0, 70)), 'b.jsonl': lines(posts.slice(70)) });
  const run = (...names) => windowsOf({ sources: names.map((name) => `${folder}/${name}`), state: `${folder}/state` });
  const both = [...(await run('a.jsonl')), ...(await run('a.jsonl', 'b.jsonl'))];
  expect([...new Map(both.map((window) => [window.start, window])).values()]).toMatchObject(naiveWindows(posts));
  expect(await run('b.jsonl')).toEqual([]);
});

test('leaving the loop frees the state and loses no window', async () => {
  const folder = tempFolder({ 'a.jsonl': lines(posts) });
  const options = { sources: [`${folder}/a.jsonl`], state: `${folder}/state` };
  for await (const _ of openStream(options)) break;
  expect(existsSync(`${folder}/state/lock`)).toBe(false);
  expect(await windowsOf(options)).toMatchObject(naiveWindows(posts));
});

test.each([
  [{ window: '25s' }, 'the window (25s) must be one or more whole slides (10s)'],
  [{ slide: '0s' }, 'whole slides (0s)'],
  [{ window: '30' }, '"window" must be a duration'],
  [{ window: '1d' }, 'more than 360 slides'],
  [{ keepWindows: '7d' }, '--keep-windows needs --state'],
  [{ keepWindows: '7', state: '/new' }, '"keepWindows" must be a duration'],
  [{ speed: 0 }, '"speed" must be a number above 0'],
  [{ langs: ['es'] }, 'unknown key "langs"'],
  [{ languages: ['Spanish'] }, 'use its code, "es"'],
  [{ sources: ['/none.jsonl'] }, 'none.jsonl: no such file'],
  [{ sources: ['/bad.jsonl'] }, 'bad.jsonl: 2 of 3 lines are malformed'],
  [{ sources: ['/notes.txt'] }, 'notes.txt: holds plain text, not posts'],
  [{ sources: ['/old'], speed: 2 }, 'no file is given'],
  [{ output: '/old' }, 'old: is not empty'],
  [{ state: '/old' }, 'was written with --window 1m --slide 10s'],
  [{ state: '/future' }, 'state.json: has format version 9'],
  [{ state: '/damaged' }, "state.json: cannot be read as a stream's state"],
  [{ languageMap: '/notes.txt' }, 'has no row of language codes'],
])('%j is refused', async (given, message) => {
  const folder = tempFolder({
    'a.jsonl': lines(posts.slice(0, 1)),
    'bad.jsonl': `${lines(posts.slice(0, 1))}{"cut\n{"cut\n`,
    'notes.txt': 'Some words.\nAnd more.\n',
    'old/state.json': '{"version":1,"settings":"--window 1m --slide 10s"}',
    'future/state.json': '{"version":9}',
    'damaged/state.json': '{"vers',
  });
  const options = JSON.parse(JSON.stringify({ sources: ['/a.jsonl'], ...given }).replaceAll('"/', `"${folder}/`));
  await expect(windowsOf(options)).rejects.toThrow(message);
});

test.each([
  [
    'alb (B) sqi (T)\tsq\tAlbanian\talbanais\nes\tEspañol',
    { alb: 'Albanian', sqi: 'Albanian', sq: 'Albanian', es: 'Español' },
  ],
  ['French name\tEnglish name\tISO code\nlao\tLao\tlo\nancien\t\tgrc', { lo: 'Lao' }],
])('the language map %j is read', (text, names) => {
  expect(Object.fromEntries(parseLanguageMap(text))).toEqual(names);
});
