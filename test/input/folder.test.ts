import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { cutInput } from '../../shared/input/read.ts';
import { folderStorage } from '../../shared/storage/folder.ts';
import { changedError } from '../../shared/storage/storage.ts';
import { zip } from '../bytes/packing.ts';
import { runCli } from '../support/cli.ts';
import { runOnFiles } from '../support/engine.ts';
import { jsonLines, tempFolder } from '../support/files.ts';
import { startS3 } from '../support/s3.ts';
import { tweet } from '../support/tweets.ts';
import { read } from './reading.ts';

const POSTS = jsonLines([tweet(), tweet({ id: '2' })]);
const MORE_POSTS = jsonLines([tweet({ id: '3' }), tweet({ id: '4' })]);
const JUNK = Buffer.from(Array.from({ length: 999 }, (_, at) => (at * 37) % 256));
const withoutFolder = ({ warnings }) => warnings.map((warning) => warning.replace(/^.*?tallybird-test-\w+\//, ''));

describe('a folder of mixed files', () => {
  it('is read by content, whatever the names say', async () => {
    const files = {
      'a.txt': POSTS,
      'b.json': gzipSync('id;text\n1;hi\n'),
      'c.log': MORE_POSTS,
      d: '7\tgood morning\n',
    };
    expect(await runOnFiles(files)).toMatchObject({ stats: { records: 6 }, warnings: [] });
  });

  it('says nothing of hidden files, markers and empty files', async () => {
    const files = { a: POSTS, '.DS_Store': JUNK, '.git/x': JUNK, _SUCCESS: 'ok', 'Thumbs.db': JUNK, empty: '' };
    expect(await runOnFiles(files)).toMatchObject({ stats: { files: 1, records: 2 }, warnings: [] });
  });

  it.each([
    ['README.md', 'id,user,text\n1,harbour,An example from Madrid\n', 'is documentation'],
    ['LICENSE', 'Anyone in Madrid may use this.\n', 'is documentation'],
    ['readme.txt', 'Posts from Madrid.\n', 'is documentation'],
    ['collect.py', 'import posts from Madrid\n', 'is code or settings'],
    ['logo.png', JUNK, 'is a picture'],
    ['book.ods', zip({ sheet: '<a/>' }), 'is a spreadsheet'],
    ['labels.csv', 'code,meaning\n1,good\n', 'is a table that has no column that is clearly the text'],
    ['package.json', '{\n  "name": "harbour"\n}\n', 'holds JSON of no known kind'],
    ['scores.json', '{"results": [1, 2]}', 'holds JSON of no known kind'],
  ])('warns of %s, counts nothing of it, and fails if that is all', async (name, content, why) => {
    const summary = await runOnFiles({ a: POSTS, [name]: content });
    expect(summary.stats).toMatchObject({ records: 2, unusedFiles: 1, skipped: { notice: 0, malformed: 0 } });
    expect(withoutFolder(summary)).toEqual([expect.stringContaining(`${name}: ${why}`)]);
    await expect(runOnFiles({ [name]: content })).rejects.toThrow(`${name}: ${why}`);
  });

  it('finds that JSON is of no known kind also when it is split', async () => {
    const files = { a: jsonLines(Array(20).fill({ temperature: 21 })) };
    await expect(runOnFiles(files, { splitSize: 100 })).rejects.toThrow('a: holds JSON of no known kind');
  });

  it('fails on a file whose posts are all incomplete, and warns of one among others', async () => {
    const a = jsonLines([{ id_str: '1', user: {}, text: 'hello' }]);
    await expect(runOnFiles({ a })).rejects.toThrow('a: every post lacks');
    const summary = await runOnFiles({ a, b: '1\tfirst light\n' });
    expect(withoutFolder(summary)).toEqual([expect.stringMatching(/^a: every post lacks/)]);
  });

  it('reads names with spaces, signs and accents, locally and in S3', async () => {
    const files = { 'día 1+2.jsonl': POSTS, '100% a%20b.jsonl': MORE_POSTS };
    expect((await runOnFiles(files)).stats.records).toBe(4);
    const s3 = await startS3();
    try {
      const { PutObjectCommand } = await import('@aws-sdk/client-s3');
      for (const [name, Body] of Object.entries(files))
        await s3.client.send(new PutObjectCommand({ Bucket: 'bucket', Key: `in/${name}`, Body }));
      const { stdout, stderr } = await runCli(['run', 's3://bucket/in/', '--json', '--split-size', '300'], {
        env: s3.env,
      });
      expect(stderr).toBe('');
      expect(JSON.parse(stdout).stats).toMatchObject({ files: 2, records: 4 });
    } finally {
      await s3.stop();
    }
  });
});

describe('an unreadable file', () => {
  it.each([
    ['junk.bin', JUNK, 'is in no known format'],
    ['words.jsonl', 'not JSON\nat all\n', '2 of 2 lines are malformed'],
    ['cut.gz', gzipSync(POSTS).subarray(0, 40), 'the gzip data is cut off or damaged'],
  ])('%s fails the run, unless it is to be skipped', async (name, content, why) => {
    const files = { a: POSTS, [name]: content };
    await expect(runOnFiles(files)).rejects.toThrow(`${name}: ${why}`);
    const summary = await runOnFiles(files, { skipUnreadable: true });
    expect(summary.stats).toMatchObject({ records: 2, unusedFiles: 1, skipped: { malformed: 0 } });
    expect(withoutFolder(summary)).toEqual([expect.stringMatching(`^${name}: ${why}.*skipped as unreadable$`)]);
    await expect(runOnFiles({ [name]: content }, { skipUnreadable: true })).rejects.toThrow(why);
  });

  it('is reported with the number of records that were counted before it broke', async () => {
    const cut = JSON.stringify(['1', '2', '3'].map((id) => tweet({ id }))).slice(0, -20);
    const summary = await runOnFiles({ 'cut.json': cut }, { skipUnreadable: true });
    expect(summary.results.users).toMatchObject([{ count: 2 }]);
    expect(withoutFolder(summary)).toEqual([
      expect.stringMatching(/^cut.json: .*cut off.*counted in part: 2 records$/),
    ]);
  });

  it.each([50, 10 ** 6])('is judged by its share of malformed lines, at split size %i', async (splitSize) => {
    const files = { 'a.jsonl': `${POSTS}{"a\n{"b\n{"c\n` };
    await expect(runOnFiles(files, { splitSize })).rejects.toThrow('a.jsonl: 3 of 5 lines are malformed');
    expect((await runOnFiles(files, { splitSize, maxMalformedShare: 0.6 })).stats.records).toBe(2);
    const summary = await runOnFiles(files, { splitSize, skipUnreadable: true });
    expect(withoutFolder(summary)).toEqual([expect.stringMatching(/counted in part: 2 records$/)]);
  });

  it('is not hidden by the sound members of its archive', async () => {
    const files = { 'day.zip': zip({ 'a.jsonl': POSTS.repeat(9), 'b.jsonl': 'broken\n' }) };
    await expect(runOnFiles(files)).rejects.toThrow('day.zip/b.jsonl: 1 of 1 lines are malformed');
  });

  it('is never skipped for having changed', async () => {
    async function* changing() {
      yield Buffer.from(POSTS);
      throw changedError('input');
    }
    await expect(read(changing(), { skipUnreadable: true })).rejects.toThrow('input: changed during the run');
  });
});

it.each([
  ['jsonl', POSTS],
  ['jsonl', `\ufeff${POSTS}`],
  ['user-text', '7\tgood morning\n'],
  [undefined, gzipSync(POSTS)],
  [undefined, Buffer.from(`\ufeff${POSTS}`, 'utf16le')],
  [undefined, POSTS.replaceAll('\n', '\r')],
  [undefined, JSON.stringify([tweet()], null, 2)],
  ['csv', 'id,text\n1,hello\n'],
])('splits only what can be entered midway (%#)', async (format, content) => {
  const object = await folderStorage.stat(join(tempFolder({ a: content }), 'a'));
  expect((await cutInput(folderStorage, object, 2, {}))?.[0].format).toBe(format);
});

describe('the reading flags', () => {
  it('reach the reader', async () => {
    const input = Buffer.from('who;said\nharbour;#\xef\xee\xf0\xf2\n', 'latin1');
    const flags = '--format csv --encoding windows-1251 --text-column said --user-column who'.split(' ');
    const { results } = JSON.parse((await runCli(['run', '-', '--json', ...flags], { input })).stdout);
    expect(results).toMatchObject({ hashtags: [{ hashtag: 'порт' }], users: [{ userId: 'harbour' }] });
  });

  it.each([
    ['--format', /must be one of .*jsonl/],
    ['--encoding', /must name an encoding/],
  ])('refuse an unknown %s', async (flag, stderr) => {
    expect(await runCli(['run', '-', flag, 'morse'])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(stderr),
    });
  });
});
