// What the start of a file decides must not be silently wrong further on.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readInRanges } from '../../input/in-ranges.ts';
import { read } from '../../input/reading.ts';
import { runCli } from '../../support/cli.ts';
import { runEngine, runOnFiles } from '../../support/engine.ts';
import { jsonLines, tempFolder } from '../../support/files.ts';
import { byHyparquet } from '../parquet/written.ts';

const ROW_COUNT = 2500;
const START = `id,user,text\n${Array.from({ length: ROW_COUNT }, (_, at) => `${at},wren,the ferry is late again\n`).join('')}`;
const name = 'a.csv';

describe('escapes that first appear late', () => {
  it.each([
    [String.raw`tide\nout`, 'tide\nout'],
    [String.raw`caf\u00e9`, 'café'],
    ['caf<U+00E9>', 'café'],
  ])('%s earns a warning, and --unescape decodes it', async (cell, text) => {
    const csv = `${START}9999,tern,${cell}\n`;
    const warning = [expect.stringContaining('only in later rows')];
    expect((await read(csv, { name })).warnings).toEqual(warning);
    expect((await readInRanges(csv, 3, { name })).warnings).toEqual(warning);
    expect((await read(csv, { name, unescape: true })).texts.at(-1)).toBe(text);
  });

  it.each([String.raw`tide\nout`, 'caf<U+00E9>'])('%s is noticed by a run, in any kind of table', async (cell) => {
    const texts = [...Array(ROW_COUNT).fill('the ferry is late again'), cell];
    const rows = (line: (text: string, at: number) => string) =>
      texts.map((text, at) => `${line(text, at + 1)}\n`).join('');
    const files = {
      'a.parquet': byHyparquet({ text: texts }),
      'rtweet.csv': `status_id,user_id,screen_name,is_retweet,text\n${rows((text, id) => `x${id},x1,wren,FALSE,${text}`)}`,
      'originals.csv': `id,text,retweet_user,retweet_id\n${rows((text, id) => `${id},RT @wren: ${text},wren,7`)}`,
    };
    const { warnings, inputs } = await runOnFiles(files, { jobs: ['hashtags'] });
    expect(inputs.map(({ exporter }) => exporter)).toContain('rtweet');
    expect(warnings.filter((warning) => warning.includes('only in later rows'))).toHaveLength(3);
  });

  it('are noticed where the start has only escaped line breaks', async () => {
    const { warnings } = await read(`${START.replaceAll(' is ', '\\n')}9999,tern,caf\\u00e9\\nout\n`, { name });
    expect(warnings).toEqual([expect.stringContaining('were decoded'), expect.stringContaining('only in later rows')]);
  });

  it('are noticed in JSON too', async () => {
    const records = [...Array(ROW_COUNT).fill({ text: 'the ferry is late again' }), { text: String.raw`tide\nout` }];
    expect((await read(jsonLines(records))).warnings).toEqual([expect.stringContaining('only in later rows')]);
  });

  it.each([
    ['a path', `${START}9999,tern,C:\\data\\new\n`],
    ['one cell at the start', 'id,text\n1,type \\n there\n'],
    ['a file with true line breaks', `${START.replace('the ferry is late again', '"a\nb"')}9999,tern,type \\n there\n`],
  ])('are not seen in %s', async (_, csv) => {
    expect((await read(csv, { name })).warnings).toEqual([]);
  });

  it("Spark's earn a warning", async () => {
    const { warnings } = await read(`${START}9999,tern,"a \\"late\\" boat\nagain"\n`, { name });
    expect(warnings).toEqual([expect.stringContaining('with a backslash')]);
  });

  it("Spark's are never misread in silence", async () => {
    const text = fc
      .array(fc.constantFrom('tide', ' ', '"', ',', '\n'), { maxLength: 6 })
      .map((parts) => `a${parts.join('')}`);
    const check = async (texts) => {
      const rows = texts.map((each, at) => `${9000 + at},tern,"${each.replaceAll('"', '\\"')}"\n`);
      const found = await read(START + rows.join(''), { name });
      if (found.warnings.length + found.skips.length === 0) expect(found.texts.slice(ROW_COUNT)).toEqual(texts);
    };
    await fc.assert(fc.asyncProperty(fc.array(text, { minLength: 1, maxLength: 4 }), check), { seed: 27, numRuns: 60 });
  });
});

describe('a second header', () => {
  it.each([
    ['in another order', 'text,id,user\nlast boat,7,tern\n'],
    ['behind a byte-order mark', '\ufeffuser,text,id\ntern,last boat,7\n'],
    ['with a further column', 'id,lang,user,text\n7,en,tern,last boat\n'],
    ['with a renamed column', 'author,id,text\ntern,7,last boat\n'],
  ])('%s is followed', async (_, second) => {
    const { posts, kinds } = await read(START + second, { name });
    expect([posts.length, posts.at(-1), kinds]).toMatchObject([
      ROW_COUNT + 1,
      { id: '7', handle: 'tern', text: 'last boat' },
      ['notice'],
    ]);
  });

  it('keeps a table whole if its start shows it, and else fails the range that meets it', async () => {
    const second = 'text,id,user\nlast boat,7,tern\n';
    expect((await readInRanges(second + START, 3, { name })).ranges).toBeUndefined();
    await expect(readInRanges(START + second, 3, { name })).rejects.toThrow('has a second header at byte');
  });

  it('makes a run read its file in one piece: at once on this machine, and elsewhere when it is started again', async () => {
    const second = `text,id,user\n${'last boat,7,tern\n'.repeat(3000)}`;
    const cwd = tempFolder({ 'in/a.csv': START + second, 'in/b.csv': START + START + second, 'in/c.csv': START });
    const flags = ['--split-size', '20KB', '--workers', '2', '--jobs', 'users', '--json'];
    const { stdout, stderr } = await runCli(['run', 'in', ...flags], { cwd });
    expect(JSON.parse(stdout || '{}').results?.users, stderr).toMatchObject([
      { count: 4 * ROW_COUNT },
      { handle: 'tern', count: 6000 },
    ]);

    const run = () => runEngine({ input: [`${cwd}/in/a.csv`], splitSize: 20_000 }, { cache: `${cwd}/cache` });
    await expect(run()).rejects.toThrow(/a.csv: has a second header at byte .* start the run again/);
    expect((await run()).stats).toMatchObject({ records: ROW_COUNT + 3000, splits: 1 });
  });

  it('without a text is an error', async () => {
    await expect(read(`${START}id,user,likes\n1,wren,4\n`, { name })).rejects.toThrow('second header');
  });
});

describe('the order of day and month', () => {
  const dated = (...dates) => jsonLines(dates.map((date) => ({ date, text: 'tide is out' })));

  it('earns a warning where a later date contradicts it', async () => {
    const { posts, warnings } = await read(dated('13/01/2024', '01/02/2024', '01/14/2024'));
    expect(posts.at(-1).timeMs).toBe(Date.UTC(2024, 0, 14));
    expect(warnings).toEqual([expect.stringContaining('some dates have the day first and some the month')]);
  });

  it('is not settled for slashes by a date with dots, nor the other way round', async () => {
    expect((await read(dated('01.02.2024', '01/02/2024'))).posts[1].timeMs).toBeUndefined();
    expect((await read(dated('01/13/2024', '01.02.2024'))).posts[1].timeMs).toBe(Date.UTC(2024, 1, 1));
  });
});
