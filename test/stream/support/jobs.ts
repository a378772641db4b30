import { Questions } from '../../../shared/stream/questions.ts';
import { readingOf } from '../../../shared/stream/reading.ts';
import { checkedRequest } from '../../../shared/stream/request.ts';
import { readMessage } from '../../../shared/stream/sources/source.ts';
import { runOnFiles } from '../../support/engine.ts';
import { jsonLines } from '../../support/files.ts';
import { someTweets } from '../../support/random-tweets.ts';
import { tweet } from '../../support/tweets.ts';
import { T0 } from './posts.ts';

export function timedTweets(count, seed, seconds) {
  const timeOf = (index) => T0 + Math.floor((index * seconds * 1000) / count);
  return someTweets(count, seed).map((each, index) => ({ ...each, timestamp_ms: String(timeOf(index)) }));
}

/** One tweet with the tag from each of so many accounts. */
export function crowd(tag, accounts, timeMs) {
  return Array.from({ length: accounts }, (_, index) =>
    tweet({ id: `${timeMs}${index}`, user: String(100 + index), tags: [tag], timestamp_ms: String(timeMs) }),
  );
}

/** The request's questions, and the tweets that it selects, as a source gives them. */
export function asked(given, tweets = []) {
  const request = checkedRequest(given);
  const questions = new Questions(request);
  const reading = readingOf(questions, request);
  const read = tweets.flatMap((each) => readMessage(JSON.stringify(each), reading).posts);
  const posts = read.filter(({ isUnselected }) => !isUnselected).map((post) => ({ ...post, isLate: false }));
  return { questions, posts, reading };
}

/** For each window, what a run gives for the tweets in it. */
export async function runsOn(windows, tweets, request) {
  const all = [];
  for (const { start, end } of windows) {
    const held = tweets.filter(({ timestamp_ms: ms }) => Date.parse(start) <= ms && ms < Date.parse(end));
    const { results } = await runOnFiles({ 'a.jsonl': jsonLines(held) }, { ...request, top: 'all' });
    all.push([start, results]);
  }
  return all;
}

export const resultsOf = (windows) => [...windows].map(({ start, results }) => [start, results]);
