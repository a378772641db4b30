import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { read } from '../input/reading.ts';
import { runOnFiles } from '../support/engine.ts';
import { jsonLines } from '../support/files.ts';
import { tweet } from '../support/tweets.ts';

const TEXTS = ['plain words', '“Café” à 5 €, CAFÉ”', 'año nuevo…'];
const layouts = (texts) => ({
  'JSON lines': jsonLines(texts.map((text) => tweet({ text }))),
  'a JSON array': JSON.stringify(texts.map((text) => tweet({ text }))),
  CSV: `id,text\n${texts.map((text) => `1,"${text}"\n`).join('')}`,
  'user and text': texts.map((text) => `1\t${text}\n`).join(''),
});
const feed = (declared, title) =>
  `<?xml version="1.0" encoding="${declared}"?><rss><channel><item><title>${title}</title></item></channel></rss>`;

describe.each(Object.keys(layouts([])))('%s', (layout) => {
  const text = layouts(TEXTS)[layout];

  it.each([
    ['UTF-8 with a mark', `\ufeff${text}`],
    ['UTF-16 as PowerShell writes it', iconv.encode(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf-16le')],
    ['big-endian UTF-16', iconv.encode(`\ufeff${text}`, 'utf-16be')],
    ['UTF-16 without a mark', iconv.encode(text, 'utf-16le')],
    ['UTF-32', iconv.encode(`\ufeff${text}`, 'utf-32le')],
    ['lines that end in CR', text.replaceAll('\n', '\r')],
  ])('reads %s', async (_, bytes) => {
    expect(await read(bytes, { chunkBytes: 5 })).toMatchObject({ texts: TEXTS, skips: [], warnings: [] });
  });

  it('reads Windows-1252, and says that it guessed', async () => {
    expect(await read(iconv.encode(text, 'windows-1252'))).toMatchObject({
      texts: TEXTS,
      warnings: ['input: what is not UTF-8 was read as windows-1252; --encoding names another'],
    });
  });

  it('reads the encoding that it is told', async () => {
    const texts = ['夜の 表 ボート', '港 の朝'];
    const bytes = iconv.encode(layouts(texts)[layout], 'shift_jis');
    expect(await read(bytes, { encoding: 'shift_jis' })).toMatchObject({ texts, warnings: [] });
  });

  it.each(['utf-8', 'utf-16le'])('parts no character of %s between chunks', async (encoding) => {
    const texts = Array(40).fill(`é ${'🐦'.repeat(500)}`);
    const bytes = iconv.encode(`\ufeff${layouts(texts)[layout]}`, encoding);
    expect((await read(bytes, { chunkBytes: 1001 })).texts).toEqual(texts);
  });
});

it('keeps the UTF-8 around a stray byte', async () => {
  const bytes = Buffer.concat([Buffer.from('1\tcafé 🐦 '), Buffer.of(0x92), Buffer.from('s\n2\taño nuevo\n')]);
  expect((await read(bytes)).texts).toEqual(['café 🐦 ’s', 'año nuevo']);
});

it('reads files that were joined with their marks', async () => {
  const marked = `\ufeff${jsonLines([tweet()])}`;
  expect(await read(marked + marked)).toMatchObject({ texts: ['hello world', 'hello world'], skips: [] });
});

it('lets a mark overrule --encoding', async () => {
  expect((await read('\ufeff1\taño nuevo\n', { encoding: 'windows-1251' })).texts).toEqual(['año nuevo']);
});

it.each([
  ['ISO-8859-1', 'utf-8', 'Año “nuevo”'],
  ['ISO-8859-1', 'windows-1252', 'Año “nuevo”'],
  ['UTF-8', 'windows-1252', 'Año nuevo'],
  ['UTF-16', 'utf-8', 'Año nuevo'],
  ['windows-1251', 'windows-1251', 'Новый год'],
  ['Shift_JIS', 'shift_jis', '新しいマップ'],
])('reads a feed that declares %s and is %s', async (declared, real, title) => {
  expect((await read(iconv.encode(feed(declared, title), real))).posts).toMatchObject([{ title }]);
});

it('gives the same for every split size when Windows-1252 begins after the head', async () => {
  const files = {
    'a.tsv': Buffer.concat([
      Buffer.from(`\ufeff${`1\t${'word '.repeat(200)}\n`.repeat(70)}`),
      iconv.encode('2\tun #café\nbroken é\n'.repeat(3), 'windows-1252'),
      Buffer.from('3\tun #café\n'),
    ]),
  };
  const run = async (splitSize) => {
    const { results, skipExamples, warnings } = await runOnFiles(files, { jobs: ['hashtags', 'users'], splitSize });
    return { results, offsets: skipExamples.map(({ offset }) => offset), warnings: warnings.length };
  };
  const whole = await run(10 ** 6);
  expect(whole).toMatchObject({ results: { hashtags: [{ hashtag: 'café', count: 4 }] }, warnings: 1 });
  expect(whole.offsets).toEqual([70_224, 70_244, 70_264]);
  expect(await run(9001)).toEqual(whole);
});

describe('an encoding that nothing names', () => {
  const rows = (text) =>
    `id,text\n${[1, 2, 3].map((id) => `${id},"${text} ${id} https://example.org/${id}"\n`).join('')}`;

  it.each([
    ['gb18030', '今天晚上港口有灯会，我们一起坐渡轮去看，大家都很高兴'],
    ['big5', '今天晚上港口有燈會，我們一起坐渡輪去看，大家都很高興'],
    ['shift_jis', '今夜は港で灯籠のお祭りがあるので、みんなでフェリーに乗って見に行きます'],
    ['euc-kr', '오늘 밤 항구에서 등불 축제가 있어서 우리는 배를 타고 보러 갑니다'],
    ['windows-1251', 'Сегодня вечером в порту праздник фонарей и мы все поедем на пароме'],
    ['windows-1252', 'Créée à Noël, l’opération “São João” coûte très cher, não é? Größe, süß, ação'],
  ])('is found to be %s, with a warning', async (encoding, text) => {
    const { texts, warnings } = await read(iconv.encode(rows(text), encoding), { chunkBytes: 7 });
    expect(texts[2]).toBe(`${text} 3 https://example.org/3`);
    expect(warnings).toEqual([expect.stringContaining(`read as ${encoding}; --encoding`)]);
  });

  it('is not told by a word or two', async () => {
    const { warnings } = await read(iconv.encode('id,text\n1,просто\n', 'windows-1251'));
    expect(warnings).toEqual([expect.stringContaining('read as windows-1252')]);
  });
});
