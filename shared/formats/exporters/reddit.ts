import { findLinks, normaliseLinks } from '../../text/links.ts';
import { boundedTextOf, isEmpty, textOf, unlessGone } from '../columns/values.ts';
import { fromMarkdown } from '../posts/markdown.ts';
import type { Plain } from '../posts/markup.ts';
import { decodeTwitterText } from '../posts/values.ts';
import { computed, type Exporter, type Paths, type Places } from './exporter.ts';

const USER_MENTION = /(?<![\w/])\/?u\/([\w-]{3,20})/g;
const OWN_PAGE = /^https?:\/\/(?:\w+\.)?(?:reddit\.com|redd\.it)\//;

/** Tables that hold comments beside submissions give the comments the title "Comment". A title has no Markdown. */
function titleOf(title: unknown): string {
  return title === 'Comment' ? '' : decodeTwitterText(textOf(title));
}

function bodyOf(body: unknown): Plain {
  return fromMarkdown(boundedTextOf(unlessGone(body)));
}

function wholeText(title: unknown, body: unknown): string {
  const [first, second] = [titleOf(title), bodyOf(body).text];
  return first && second ? `${first}\n\n${second}` : first || second;
}

/** A submission's `url` is what it links to, or else its own page or picture. */
function links(title: unknown, body: unknown, url: unknown): string[] {
  const inText = [...findLinks(titleOf(title)), ...normaliseLinks(bodyOf(body).links)];
  const target = OWN_PAGE.test(textOf(url)) ? [] : findLinks(decodeTwitterText(textOf(url)));
  return [...target.filter((link) => !inText.includes(link)), ...inText];
}

function writtenIn(body: Paths): Places {
  return {
    text: computed(['title', body], wholeText),
    mentions: computed(['title', body], (title, text) =>
      Array.from(wholeText(title, text).matchAll(USER_MENTION), ([, name]) => name),
    ),
    links: computed(['title', body, 'url'], links),
  };
}

function isComment(title: unknown): boolean {
  return isEmpty(title) || title === 'Comment';
}

/** Comments and submissions, from Pushshift, Arctic Shift, Reddit's API, PRAW or Apify. */
export const reddit: Exporter = {
  name: 'Reddit',
  marks: ['subreddit subreddit_id created_utc selftext link_id comms_num upvote_ratio communityName', 'body selftext'],
  holds: ['replies', 'comments'],
  mayBeAnonymous: true,
  isTextDecoded: true,
  markup: fromMarkdown,
  fields: {
    id: 'id',
    ...writtenIn('selftext body'),
    handle: 'author username',
    time: 'created_utc created timestamp createdAt',
  },
  extras: {
    address: computed(['permalink'], (path) => textOf(path).replace(/^\//, 'https://www.reddit.com/')),
    channel: 'subreddit communityName',
    likes: 'score ups upVotes',
    replies: 'num_comments comms_num',
    isReply: computed(['title', 'selftext body'], isComment),
    parentId: 'parent_id parentId',
    // Comments and submissions are numbered apart, and a parent's id says which it is.
    identity: computed(['id', 'title'], (id, title) =>
      isEmpty(id) ? '' : textOf(id).replace(/^(?!t\d_)/, isComment(title) ? 't1_' : 't3_'),
    ),
  },
};

/** Tables of submissions often keep only the title, or have few of Reddit's own names. */
export const redditTitles: Exporter[] = [
  { ...reddit, marks: ['title', 'score', 'body'] },
  {
    ...reddit,
    marks: ['title', 'subreddit comms_num upvote_ratio'],
    fields: { ...reddit.fields, ...writtenIn('text content') },
  },
];
