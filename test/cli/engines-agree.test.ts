import { expect, test } from 'vitest';
import { openStream } from '../../cli/stream/api.ts';
import { storedLocally } from '../../shared/stream/local/stored.ts';
import { runEngine } from '../support/engine.ts';
import { jsonLines, tempFolder } from '../support/files.ts';
import { someTweets } from '../support/random-tweets.ts';

test.each([
  [1, {}],
  [2, { languages: ['es'] }],
])('batch and stream agree on the same posts (seed %i, %j)', async (seed, selection) => {
  const folder = tempFolder({ 'a.jsonl': jsonLines(someTweets(300, seed)) });
  const [input, state] = [[`${folder}/a.jsonl`], `${folder}/state`];
  const jobs = ['hashtags', 'users', 'languages'];
  const { results } = await runEngine({ input, jobs, top: 'all', ...selection }, { splitSizeBytes: () => 20_000 });
  expect(results.hashtags.length).toBeGreaterThan(3);

  const windows = [];
  const oneWindow = { window: '1d', slide: '1d', top: 'all' };
  for await (const window of openStream({ sources: input, state, ...oneWindow, ...selection })) windows.push(window);
  expect(windows).toHaveLength(1);
  expect(windows[0].hashtags).toEqual(results.hashtags.map(({ hashtag, count }) => ({ hashtag, count })));
  expect(windows[0].languages).toEqual(results.languages);

  const stored = await storedLocally(state);
  expect(await stored.totals('hashtags', selection.languages, 'all')).toMatchObject(results.hashtags);
  const users = results.users.map(({ language, userId, count }) => ({ language, userId, count }));
  expect(await stored.totals('users', selection.languages, 'all')).toMatchObject(users);
});
