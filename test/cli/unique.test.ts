import { expect, test } from 'vitest';
import { runCli } from '../support/cli.ts';
import { tempFolder } from '../support/files.ts';

// A post without an id has a place among the others all the same. Otherwise a neighbour is dropped for the repeat.
test('--unique drops the repeats themselves where posts without an id come before them in a split', async () => {
  const files = {
    'a.csv': 'user,text\nann,#first\nann,#first\n',
    'b.csv': 'id,user,text\n1,bo,#repeated\n2,bo,#kept\n1,bo,#copy\n3,bo,#later\n',
    'c.csv': 'user,text\nann,#second\n',
    'd.csv': 'id,user,text\n4,bo,#last\n3,bo,#copy\n',
  };
  const args = ['run', ...Object.keys(files), '--unique', '--jobs', 'hashtags', '--workers', '1', '--json'];
  const { results, stats } = JSON.parse((await runCli(args, { cwd: tempFolder(files) })).stdout);
  const counts = Object.fromEntries(results.hashtags.map(({ hashtag, count }) => [hashtag, count]));
  expect(counts).toEqual({ first: 2, repeated: 1, kept: 1, later: 1, second: 1, last: 1 });
  expect(stats).toMatchObject({ splits: 1, records: 9, selected: 7, withoutId: 3, leftOut: { unique: 2 } });
});
