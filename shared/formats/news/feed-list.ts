import type { StreamFormat } from '../format.ts';
import { rootOf } from './xml-feed.ts';

export function isOpml(text: string): boolean {
  return rootOf(text) === 'opml';
}

/** Whether a text starts as a list of feeds does: as OPML, or with a JSON entry that has a label and a URL. */
export function isFeedList(text: string): boolean {
  const entry = /^\s*\[\s*(\{[^{}]*)/.exec(text)?.[1] ?? '';
  return (/"label"\s*:/.test(entry) && /"url"\s*:/.test(entry)) || isOpml(text);
}

/** A list of feeds that reaches a mapper was found in a folder or sent to AWS, and is never fetched. */
export const feedList: StreamFormat = {
  name: 'feed-list',
  yields: 'article',
  isNeverRead: true,
  recognises: ({ text }) => isFeedList(text),
  async read(_chunks, sink) {
    sink.skip('notice', 0, 'a list of feeds, which is fetched only when a local run names it');
  },
};
