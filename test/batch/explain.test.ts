import { join } from 'node:path';
import { expect, test } from 'vitest';
import { unusedOptionWarnings } from '../../shared/batch/options-used.ts';
import { watchOptions } from '../../shared/options/watch.ts';
import { parseRequest } from '../../shared/request.ts';
import { runOnFiles } from '../support/engine.ts';
import { jsonLines, tempFolder } from '../support/files.ts';
import { tweet } from '../support/tweets.ts';

const gkgRow = (stamp) => [`${stamp}-1`, stamp, ...Array(21).fill(''), 'Heron Bay,10', '', '', ''].join('\t');
const TWEETS = { 'a.jsonl': jsonLines([tweet({ id: '1' }), tweet({ id: '2' })]) };
const TABLE = { 'a.csv': 'id,text\n1,tea for two\n' };
const GKG = { '20150219120000.gkg.csv': `${gkgRow('20150219120000')}\n` };
const PROSE = { 'a.txt': 'They met Lionel Messi.\n' };

async function ignored(files, request, settings) {
  const { warnings } = await runOnFiles(files, request, settings);
  return warnings.flatMap((warning) => /^(\S+) had no effect/.exec(warning)?.[1] ?? []);
}

test.each([
  ['--mentions', { mentions: true }, TWEETS, GKG],
  ['--exclude', { exclude: ['x'] }, TWEETS, GKG],
  ['--from', { from: '2015-01-01' }, PROSE, GKG],
  ['--heuristic', { heuristic: 'cwh' }, TWEETS, PROSE],
  ['--known-only', { knownOnly: true }, GKG, PROSE],
  ['--clean', { clean: true }, PROSE, TWEETS],
  ['--include-retweets', { includeRetweets: true }, GKG, TWEETS],
  ['--classic-text', { classicText: true }, GKG, TWEETS],
  ['--text-column', { textColumn: 'text' }, TWEETS, TABLE],
  ['--id-column', { idColumn: 'id' }, TWEETS, TABLE],
  ['--date-order', { dateOrder: 'dmy' }, TWEETS, TABLE],
])('%s earns a warning only where nothing uses it', async (flag, request, unsuited, suited) => {
  expect(await ignored(unsuited, request)).toEqual([flag]);
  expect(await ignored(suited, request)).toEqual([]);
});

test('an option is unused if its job does not run, or if it needs an output and there is none', async () => {
  expect(await ignored(TWEETS, { clean: true, jobs: ['users'] })).toEqual(['--clean']);
  const request = { jobs: ['filter'], force: true, keepOriginal: true };
  expect(await ignored(TWEETS, request)).toEqual(['--force', '--keep-original']);
  expect(await ignored(TWEETS, { ...request, output: tempFolder() })).toEqual([]);
});

test('a dictionary, which is read while planning, is used only if its job reads something', async () => {
  const entry = { label: 'Heron', Category: 'PERSON', Topics: ['OTHER'], keywords: ['heron'] };
  const dictionary = join(tempFolder({ 'd.json': JSON.stringify([entry]) }), 'd.json');
  expect(await ignored(TWEETS, { dictionary })).toEqual(['--dictionary']);
  expect(await ignored(PROSE, { dictionary })).toEqual([]);
});

test('an option gets its warning from its declaration, unless it is for the whole run', () => {
  const request = parseRequest({ input: ['a'], partitions: 2, knownOnly: true, clean: true });
  const { options, used } = watchOptions(request);
  expect(options.clean).toBe(true);
  expect(unusedOptionWarnings(request, [...used])).toEqual([expect.stringMatching(/^--known-only had no effect/)]);
});

test('a language that selects nothing says what the posts are in, or that they do not say', async () => {
  const table = await runOnFiles(TABLE, { languages: ['en'] });
  expect(table.warnings).toEqual([
    expect.stringMatching(/^--lang en selects nothing: no post says.*--language-column/),
  ]);
  expect(table.whyEmpty.bigrams).toBe(table.warnings[0]);
  const posts = { 'a.jsonl': jsonLines([tweet({ lang: 'es' }), tweet({ lang: 'pt' })]) };
  expect((await runOnFiles(posts, { languages: ['es', 'ca'], splitSize: 100 })).warnings).toEqual([
    '--lang ca selects nothing: the commonest languages of the posts are es, pt',
  ]);
});

test("dates that select nothing are named, whether the files' names or their rows show it", async () => {
  for (const files of [GKG, { 'renamed.gkg.csv': Object.values(GKG)[0] }]) {
    expect((await runOnFiles(files, { from: '2016-01-01' })).warnings).toEqual([expect.stringContaining('--from')]);
  }
});

test('a named file of zero bytes is named, also beside a file with posts', async () => {
  const files = { ...TWEETS, 'none.jsonl': '' };
  const isEmpty = expect.stringMatching(/none\.jsonl: is empty/);
  expect((await runOnFiles(files, { input: Object.keys(files) })).warnings).toEqual([isEmpty]);
  expect((await runOnFiles(files, { input: ['none.jsonl'] })).warnings).toEqual([
    isEmpty,
    'the input holds no records',
  ]);
});

test('an empty ranking says why, in a warning if its job was named', async () => {
  const byDefault = await runOnFiles(TABLE);
  expect(byDefault.whyEmpty.users).toMatch(/--user-column/);
  expect(byDefault.warnings.join()).not.toMatch(/has no rows/);
  expect((await runOnFiles(TABLE, { jobs: ['hashtags', 'topics'] })).warnings).toEqual([
    'hashtags has no rows: no post has a hashtag',
    'topics has no rows: the input holds no GDELT rows',
  ]);
});
