import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { inspectionRenderer } from '../../cli/terminal/inspection.ts';
import { widthOf } from '../../cli/terminal/width.ts';
import { inspectFile } from '../../shared/batch/inspect.ts';
import { parseRequest } from '../../shared/request.ts';
import { folderStorage } from '../../shared/storage/folder.ts';
import { tar, zip } from '../bytes/packing.ts';
import { runCli } from '../support/cli.ts';
import { runEngine } from '../support/engine.ts';
import { jsonLines, tempFolder } from '../support/files.ts';
import { tweet } from '../support/tweets.ts';

const TABLE = 'body,created_at,username\n"Boats at dawn #quay",2024-05-11T20:00:07Z,harbour\n';

async function inspectPath(location, options = {}) {
  const request = parseRequest({ input: [location], ...options });
  return inspectFile(folderStorage, await folderStorage.stat(location), request);
}
const inspect = (name, content, options?) => inspectPath(`${tempFolder({ [name]: content })}/${name}`, options);
const shown = (inspection, width = 80) => inspectionRenderer(width)(inspection);

test('a table shows its layers, its columns, what it lacks and its first post', async () => {
  const text = shown(await inspect('posts.csv.gz', gzipSync(Buffer.from(`\ufeff${TABLE}`, 'utf16le'))));
  expect(text).toMatch(/Container +gzip\n +Encoding +utf-16le\n +Format +csv\n +Exporter +table of no known exporter/);
  expect(text).toMatch(/^ {2}text +100% {2}body\n {2}time +100% {2}created_at\n/m);
  expect(text).toMatch(/^ {2}hashtags +100% {2}\(found in the text\)$/m);
  expect(text).toMatch(/^ {2}Id +rules out --unique/m);
  expect(text).toMatch(/^ {2}Language +rules out .*--detect-language/m);
  expect(text).not.toMatch(/^ {2}(Time|Author) /m);
  expect(text).toContain('  2024-05-11T20:00:07.000Z  @harbour\n    Boats at dawn #quay\n');
});

test.each([
  ['tweets.jsonl', 'post'],
  ['toots.jsonl', 'post'],
  ['posts.csv', 'post'],
  ['news.xml', 'article'],
  ['news.txt', 'document'],
  ['news.gkg.csv', 'mentions'],
])('%s has the records, skips and exporter that a run finds', async (name, kind) => {
  const { parts, isWhole } = await inspectPath(`samples/${name}`);
  const { inputs } = await runEngine({ input: [`samples/${name}`], jobs: ['all'] });
  const { records, skipped, exporter } = inputs[0];
  expect([isWhole, parts]).toMatchObject([true, [{ kind, records, skipped }]]);
  expect(parts[0].sources.map((source) => source.exporter).join()).toBe(exporter ?? '');
  expect(parts[0].first[0].text).not.toBe('');
});

test('a guessed encoding is named, with its warning', async () => {
  const { parts, warnings } = await inspect('a.csv', Buffer.from('id,text\n1,café\n', 'latin1'));
  expect(parts).toMatchObject([{ encoding: 'windows-1252', first: [{ text: 'café' }] }]);
  expect(warnings.join()).toContain('--encoding');
});

test('the reading options and --detect-language apply', async () => {
  const table = 'text,other\nno,"Esta noche se verá el cometa desde la bahía, si no hay nubes"\n';
  const { parts } = await inspect('a.csv', table, { textColumn: 'other', detectLanguage: true });
  expect(parts).toMatchObject([{ sources: [{ fields: { text: 'other' } }], first: [{ language: 'es' }] }]);
});

test.each([
  ['posts', `id,text\n${`1,${'word '.repeat(40)}\n`.repeat(40_000)}`],
  ['notices', jsonLines([tweet()]) + `{"limit":{"track":1},"padding":"${'x'.repeat(40)}"}\n`.repeat(100_000)],
])('a long file of %s is not read to its end', async (_, content) => {
  const inspection = await inspect('long', content);
  expect(inspection).toMatchObject({ isWhole: false, parts: [{ kind: 'post' }] });
  expect(shown(inspection)).toContain('in the part that was read');
});

test('an archive shows its first members, and says once how like ones are read', async () => {
  const members = Object.fromEntries([...'abcdefg'].map((name) => [`${name}.csv`, TABLE]));
  const inspection = await inspect(
    'all.tgz',
    gzipSync(await tar({ 'inner.zip': zip({ 'z.csv': TABLE }), ...members })),
  );
  expect(inspection.parts.map(({ containers }) => containers.join())).toEqual([
    'gzip,tar,zip',
    ...Array(4).fill('gzip,tar'),
  ]);
  const text = shown(inspection);
  expect(text).toMatch(/inner\.zip\/z\.csv\n +Container +zip in tar in gzip/);
  expect(text.match(/like the one above/g)).toHaveLength(3);
});

test('long paths are wrapped whole, and a text cannot steer the terminal', async () => {
  const column = `body_${'x'.repeat(90)}_end`;
  const table = `${column},n\n"\u001b[2J${'フクロウ'.repeat(200)}",1\n`;
  const lines = shown(await inspect('a.csv', table, { textColumn: column }), 60).split('\n');
  expect(lines.slice(1).filter((line) => widthOf(line) > 60)).toEqual([]);
  expect(lines.join('').replaceAll(' ', '')).toContain(column);
  expect(lines.join()).not.toContain('\u001b');
});

test('the command shows every file, and fails if a run would', async () => {
  const cwd = tempFolder({ 'a.jsonl': `${jsonLines([tweet()])}{"cut\n{"cut\n`, 'b.csv': TABLE });
  const { status, stdout, stderr } = await runCli(['inspect', '.'], { cwd });
  expect(stdout).toMatch(/^a\.jsonl .*Error +2 of 3 lines are malformed.*\nb\.csv .*Boats at dawn/s);
  expect([status, stderr]).toEqual([1, 'error: a run would fail on 1 file\n']);
});

test('the command fails where there is nothing to count, and lists the columns', async () => {
  const { status, stdout, stderr } = await runCli(['inspect', 'a.csv'], { cwd: tempFolder({ 'a.csv': 'x,y\n1,2\n' }) });
  expect(stdout).toMatch(/Warning +is a table that/);
  expect([status, stderr]).toEqual([1, 'error: a run would find nothing to count\n']);
});

test('the command prints JSON, and names the files and flags that it left unused', async () => {
  const args = ['samples/news.xml', 'samples/posts.csv', '--max-files', '1', '--json', '--text-column', 'body'];
  const { status, stdout, stderr } = await runCli(['inspect', ...args]);
  expect([status, JSON.parse(stdout)]).toMatchObject([0, [{ parts: [{ kind: 'article' }] }]]);
  expect(stderr).toMatch(/1 more file not shown.*\n.*--text-column had no effect/);
});

test('the fields that can be used are listed with their shares and commonest values', async () => {
  const table = 'text,team,kind,likes,never\nhello,ash,x,3,\nhello,oak,x,,\nhello,oak,x,,\nhello,,x,,\n';
  const text = shown(await inspect('a.csv', table));
  expect(text).toMatch(/^ {2}likes +25% {2}3$/m);
  expect(text).toMatch(/^ {2}team +75% {2}oak \| ash\n {2}\.kind +100% {2}x$/m);
  expect(text).not.toMatch(/never|\.likes|first 1,000/);
});

test.each(['tweets.jsonl', 'toots.jsonl', 'posts.csv', 'news.gkg.csv'])(
  'every field that is listed for %s can be ranked, and has the values that are shown',
  async (name) => {
    const [{ fields }] = (await inspectPath(`samples/${name}`)).parts;
    const { results } = await runEngine({
      input: [`samples/${name}`],
      rank: fields.map(({ name }) => name),
      top: 'all',
    });
    const ranked = results.values.map(({ field, value }) => `${field}=${value.slice(0, 200)}`);
    expect(fields.length).toBeGreaterThan(3);
    expect(ranked).toEqual(expect.arrayContaining(fields.map(({ name, values }) => `${name}=${values[0]}`)));
  },
);

test('of very many paths the shallow ones are printed, and the others counted', async () => {
  const deep = Object.fromEntries(Array.from({ length: 45 }, (_, index) => [`key${index}`, 1]));
  const text = shown(await inspect('a.jsonl', jsonLines([{ deep, text: 'hello there', id: '1', last: 'x' }])));
  expect(text).toMatch(/^ {2}last +100% {2}x\n {2}deep\.key0 .*deep\.key36 [^\n]*\n {2}and 8 more/ms);
});

test('the jobs that a missing time or author rules out have no rows without it', async () => {
  const folder = tempFolder({ 'a.csv': 'text\nhello @owl and all the other birds\n' });
  const text = shown(await inspectPath(`${folder}/a.csv`), 400);
  const jobs = /Author +rules out (.*), --user/.exec(text)[1].split(', ');
  expect(jobs).toEqual(expect.arrayContaining(['users', 'accounts', 'mentionNetwork']));
  expect(text).toMatch(/Time +rules out timeline, rising, .*--by, --from and --to/);
  expect(Object.values((await runEngine({ input: [folder], jobs })).results).flat()).toEqual([]);
});

test('the shares of fields are those of the first thousand records, and say so', async () => {
  const text = shown(await inspect('a.csv', `text,team\n${'hello,\n'.repeat(999)}hello,ash\nhello,oak\n`));
  expect(text).toMatch(/in the first 1,000 records\n.*^ {2}team +0\.1% {2}ash$/ms);
});
