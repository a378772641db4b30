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
