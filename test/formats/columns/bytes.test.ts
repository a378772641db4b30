import { expect, it } from 'vitest';
import { cellsOf, PostTable } from '../../../shared/formats/columns/post-table.ts';
import { plainValues } from '../../../shared/formats/parquet/plain-values.ts';
import { encoded } from '../../../shared/text/span.ts';
import { seededRandom } from '../../support/random.ts';

const textIn = ({ bytes, start, end }) => bytes.toString('utf8', start, end);
const EMPTY = ['', ' ', 'NA', 'NA   ', 'NULL\u00a0', '\\N', '<NA>', 'null', '\u3000'];
const CELLS = {
  id: [...EMPTY, '12', ' 12', "'12", '1.2E+17', 'Nadia', 'é'],
  user_id: [...EMPTY, '7'],
  handle: [...EMPTY, '@', '@ ', '@a', 'None'],
  lang: [...EMPTY, 'en', 'EN', 'é', '[]', 'pt-BR'],
  created_at: [...EMPTY, '2015-02-24 11:35:52', ' 2015-02-24 11:35:52', '2015-02-30 11:35:52', '1424777752'],
  text: [...EMPTY, '#a', 'abc #b', 'abcd #c', 'ab ＃d', 'é#', 'RT @a: #e', 'Rain', 'a &amp; b'],
};

it('makes the same posts of cells as bytes and of cells as strings', () => {
  const random = seededRandom(1);
  for (let round = 0; round < 30; round++) {
    const names = Object.keys(CELLS).filter((name) => name === 'text' || random() < 0.7);
    const rows = Array.from({ length: 100 }, () =>
      names.map((name) => CELLS[name][Math.floor(random() * CELLS[name].length)]),
    );
    const postsOf = (asRow) => {
      const found = [];
      const record = (post) => {
        const id = post.utf8('id');
        found.push([id ? textIn(id) : post.id, post.hashtags, post.isRetweet, post.language, post.timeMs]);
      };
      const table = new PostTable(names, [], {}, 'a.csv');
      for (const row of rows) table.read(asRow(row), 0, { record, skip: (...skip) => found.push(skip) });
      return found;
    };
    expect(postsOf((row) => ({ ...cellsOf(row), utf8: (at) => encoded(row[at]) }))).toEqual(postsOf(cellsOf));
  }
});

it('writes the digits of any 64-bit id', () => {
  const random = seededRandom(1);
  const part = () => BigInt(Math.floor(random() * 2 ** 32));
  const some = Array.from({ length: 630 }, (_, at) => ((part() << 32n) | part()) >> BigInt(1 + (at % 63)));
  const ids = BigInt64Array.from([0n, 10_000n, 10n ** 18n, 2n ** 63n - 1n, ...some, -1n]);
  const values = plainValues({ type: 'INT64' }, new Uint8Array(ids.buffer), ids.length);
  for (const [at, id] of ids.subarray(0, -1).entries()) expect(textIn(values.utf8(at))).toBe(String(id));
  expect(values.utf8(ids.length - 1)).toBeUndefined();
});
