import { expect, test } from 'vitest';
import { openStream } from '../../../cli/stream/api.ts';
import { asTweet, naiveWindows, somePosts } from '../../stream/support/posts.ts';
import { jsonLines, tempFolder } from '../../support/files.ts';

const posts = somePosts(20);

async function windowsWith(output, state, files) {
  const folder = tempFolder({ 'a.jsonl': jsonLines(posts.map(asTweet)), ...files });
  const options = { sources: [`${folder}/a.jsonl`], output: `${folder}/${output}`, state: `${folder}/${state}` };
  const windows = [];
  for await (const window of openStream(options)) windows.push(window);
  return windows;
}

test.each([
  ['x', 'x/s'],
  ['x', 'x'],
  ['s/x', 's'],
])('the output %s and the state %s may lie inside one another', async (output, state) => {
  expect(await windowsWith(output, state)).toMatchObject(naiveWindows(posts));
});

test.each([
  ['x', 'x/s'],
  ['s/x', 's'],
])("the output %s with the state %s is still refused when it holds a user's file", async (output, state) => {
  await expect(windowsWith(output, state, { [`${output}/notes.txt`]: 'mine' })).rejects.toThrow('x: is not empty');
});
