import { isUtf8 } from 'node:buffer';
import { expect, it } from 'vitest';
import { cellsOf, PostTable } from '../../../shared/formats/columns/post-table.ts';
import { readInput } from '../../../shared/input/read.ts';
import { decoded, encodedStart, ifValid, MAX_MOVED_BYTES } from '../../../shared/text/span.ts';
import { BLOCK, workspace } from '../../../shared/text/workspace.ts';
import { borrowed, collector } from '../../input/reading.ts';
import { seededRandom } from '../../support/random.ts';

const EMPTY = ['', ' ', 'NA', 'NA   ', 'NULL\u00a0', '\\N', '<NA>', 'null', '\u3000'];
const CELLS = {
  id: [...EMPTY, '12', ' 12', "'12", '1.2E+17', 'Nadia', 'é'],
  user_id: [...EMPTY, '7', '7.0'],
  handle: [...EMPTY, '@', '@ ', '@a', 'None', 'ada ', ' ada', 'zoë', '\u00a0a'],
  retweeted_screen_name: [...EMPTY, 'grace', '#team', '@bo', 'False', 'a b'],
  retweet_id: [...EMPTY, '0', 'false.0', '0.0', '-1', '5', '5.0', 'f1', 'abc'],
  retweet_user_id: [...EMPTY, '0', '6', '1.2E+17'],
  lang: [...EMPTY, 'en', 'EN', 'é', '[]', 'pt-BR', 'French', 'Elvish'],
  created_at: [...EMPTY, '2015-02-24 11:35:52', ' 2015-02-24 11:35:52', '2015-02-30 11:35:52', '1424777752'],
  // With the next two columns the table is rtweet's, which has its originals' texts.
  status_id: ['1'],
  screen_name: ['ada'],
  retweet_screen_name: [...EMPTY, 'grace', 'a b', '0'],
  retweet_text: [...EMPTY, '#x &amp; @y\r\n', 'é'],
  text: [
    ...EMPTY,
    '#a',
    'abc #b',
    'abcd #c',
    'ab ＃d',
    'é#',
    'RT @a: #e',
    'RT',
    'Rain',
    'a/b http://a.example/?c&amp;d.',
    'RT @a:@b @c',
    'RT @a @b: c',
    'RT @a\u00a0@b: c',
    'a\r\r\nb\rc\n\n\r',
    'a &amp; b',
    '&lt;#g',
    '#h&amp;#i',
  ],
};

it('makes the same posts of cells as bytes and of cells as strings', () => {
  const random = seededRandom(1);
  for (let round = 0; round < 60; round++) {
    const names = Object.keys(CELLS).filter((name) => name === 'text' || random() < 0.7);
    const rows = Array.from({ length: 100 }, () =>
      names.map((name) => CELLS[name][Math.floor(random() * CELLS[name].length)]),
    );
    const postsOf = (asRow) => {
      const found = [];
      const record = (post) => {
        const texts = ['id', 'userId', 'handle', 'language', 'text'].map((field) =>
          post.utf8(field) ? decoded(post.utf8(field)) : post[field],
        );
        const original = Object.entries(post.retweeted ?? {}).map(([key, value]) => {
          const bytes = post.utf8(`retweeted${key[0].toUpperCase()}${key.slice(1)}`);
          return bytes ? decoded(bytes) : value;
        });
        found.push([texts, original, post.hashtags, post.mentions, post.links, post.isRetweet, post.timeMs]);
      };
      const table = new PostTable(names, [], { classicText: round % 3 === 0 }, 'a.csv');
      for (const row of rows) table.read(asRow(row), 0, { record, skip: (...skip) => found.push(skip) });
      return found;
    };
    expect(postsOf((row) => ({ ...cellsOf(row), utf8: (at) => encodedStart(row[at]) }))).toEqual(postsOf(cellsOf));
  }
});

it('gives no bytes that are not UTF-8', async () => {
  const found = [];
  const record = (post) => found.push(...['id', 'handle', 'userName', 'text'].map((field) => post.utf8(field)));
  const csv = Buffer.from('id,handle,display_name,text\na\xffa,b\xffb,c\xffc,d\xffd\n', 'latin1');
  await readInput('a.csv', borrowed(csv), { encoding: 'utf-8' }, { ...collector().sink, record });
  expect(found).toEqual(Array(4).fill(undefined));
});

it.each([0, 12, 13, 14, 15])('knows UTF-8 as Node does, after %i letters', (letters) => {
  const edges = [0x41, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5];
  const longer = (texts) => texts.flatMap((text) => edges.map((byte) => [...text, byte]));
  const three = longer(longer(longer([Array(letters).fill(0x61)])));
  const misjudged = [...longer(three), ...three].filter((text) => {
    workspace.bytes.set(text, BLOCK);
    return Boolean(ifValid({ start: BLOCK, end: BLOCK + text.length })) !== isUtf8(Buffer.from(text));
  });
  expect(misjudged).toEqual([]);
});

it('gives the usual cells as bytes, and a text only if it fits', () => {
  const found = [];
  const fields = ['id', 'userId', 'handle', 'language', 'text'];
  const record = (post) => found.push(fields.map((field) => post.utf8(field) && decoded(post.utf8(field))));
  const longest = 'a'.repeat(MAX_MOVED_BYTES);
  const csv = `id,name,lang,text\nt1_x,ada,EN,"é &lt;\r\n"\n1,b,,${longest}\n2,b,,${longest}a\n`;
  return readInput('a.csv', borrowed(csv), {}, { ...collector().sink, record }).then(() =>
    expect(found).toEqual([
      ['t1_x', 'ada', 'ada', 'en', 'é <\n'],
      ['1', 'b', 'b', 'und', longest],
      ['2', 'b', 'b', 'und', undefined],
    ]),
  );
});

it('takes no text for a retweet because of the bytes behind it', () => {
  const found = [];
  const table = new PostTable(['text'], [], {}, 'a.csv');
  for (const text of ['RT @ada: tea', 'RT'])
    table.read({ ...cellsOf([text]), utf8: () => encodedStart(text) }, 0, {
      record: (post) => found.push(post.isRetweet),
    });
  expect(found).toEqual([true, false]);
});

it.each([
  [MAX_MOVED_BYTES, true],
  [MAX_MOVED_BYTES + 1, false],
])("joins an original's handle of %i bytes to its text only if both fit", async (length, fits) => {
  const [handle, text] = ['a'.repeat(length), 'b'.repeat(MAX_MOVED_BYTES)];
  const csv = `status_id,screen_name,text,retweet_screen_name,retweet_text\n1,ada,x,${handle},${text}\n`;
  const found = [];
  const record = (post) => found.push(post.utf8('text') && decoded(post.utf8('text')));
  await readInput('a.csv', borrowed(csv), {}, { ...collector().sink, record });
  expect(found).toEqual([fits ? `RT @${handle}: ${text}` : undefined]);
});

it('gives links that a job may change', () => {
  const found = [];
  const record = (post) => found.push(post.links.pop(), post.links.pop());
  new PostTable(['text'], [], {}, 'a.csv').read(cellsOf(['http://a.example']), 0, { record });
  expect(found).toEqual(['http://a.example/', 'http://a.example/']);
});
