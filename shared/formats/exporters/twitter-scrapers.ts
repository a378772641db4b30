import { textOf } from '../columns/values.ts';
import { parseTime } from '../posts/time.ts';
import { computed, type Exporter } from './exporter.ts';

/** twscrape copied its keys. `content` and `outlinks` are those of older versions. */
export const snscrape: Exporter = {
  name: 'snscrape or twscrape',
  marks: ['rawContent renderedContent content', 'user.username', 'date'],
  original: 'retweetedTweet',
  fields: {
    id: 'id_str id',
    text: 'rawContent content renderedContent',
    userId: 'user.id_str user.id',
    handle: 'user.username',
    userName: 'user.displayname',
    followers: 'user.followersCount',
    language: 'lang',
    time: 'date',
    hashtags: 'hashtags',
    mentions: 'mentionedUsers.username',
    links: 'links.url outlinks',
  },
};

/** `created_at` ends in the machine's own name for its zone, which can be in any language. */
function twintTime(createdAt: unknown, date: unknown, time: unknown, zone: unknown): unknown {
  const local = `${textOf(date)} ${textOf(time)}`;
  // pandas reads the zone -0400 as the number -400.
  const offset = textOf(zone).replace(
    /^([+-]?)(\d{1,4})$/,
    (_, sign, digits) => (sign || '+') + digits.padStart(4, '0'),
  );
  const withZone = textOf(createdAt).replace(/(?<=:\d\d) .*/, ` ${offset}`);
  return parseTime(textOf(createdAt)) ?? parseTime(withZone) ?? parseTime(`${local} ${offset}`) ?? local;
}

/** Its list of mentions leaves out those that a reply starts with, so the text is used. */
export const twint: Exporter = {
  name: 'twint',
  marks: ['tweet', 'username', 'timezone', 'conversation_id user_rt_id cashtags'],
  fields: {
    id: 'id',
    text: 'tweet',
    userId: 'user_id_str user_id',
    handle: 'username',
    userName: 'name',
    language: 'language',
    time: computed(['created_at', 'date', 'time', 'timezone'], twintTime),
    hashtags: 'hashtags',
    links: 'urls',
    isRetweet: 'retweet',
    retweetedId: 'retweet_id',
    retweetedUserId: 'user_rt_id',
  },
};

/** The layout of Apify's most used tweet scrapers. Its CSV has a column for each path, as `author/userName`. */
export const apify: Exporter = {
  name: 'Apify (X)',
  marks: ['author.userName', 'fullText text', 'twitterUrl isRetweet retweetCount'],
  original: 'retweet retweeted_tweet',
  fields: {
    id: 'id',
    // Either can be the one that is cut short.
    text: computed(['fullText', 'text'], (full, text) => (textOf(full).length > textOf(text).length ? full : text)),
    userId: 'author.id',
    handle: 'author.userName',
    userName: 'author.name',
    followers: 'author.followers',
    language: 'lang',
    time: 'createdAt',
    links: 'entities.urls.expanded_url',
    isRetweet: 'isRetweet',
  },
};

export const brightData: Exporter = {
  name: 'Bright Data',
  marks: ['user_posted', 'date_posted', 'description'],
  fields: {
    id: 'id post_id',
    text: 'description',
    userId: 'user_id',
    handle: 'user_posted',
    userName: 'name',
    followers: 'followers',
    time: 'date_posted',
    links: 'external_url',
    isRetweet: 'is_repost',
  },
};
