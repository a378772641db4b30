import { findMentions } from '../../text/mentions.ts';
import { decodeTwitterText, type JsonObject, objectOf, objectsOf, stringOf, timeOf } from './values.ts';

/** A note is saved a moment before or after its tweet. */
const SECONDS_APART = [0, -1, 1, -2, 2];
const COMPARED_LENGTH = 60;
/** The accounts that a reply is to, which its note leaves out. */
const ADDRESSEES = /^(?:@\w+ )*/;

function secondOf(time: unknown): number {
  return Math.floor((timeOf(time) ?? Number.NaN) / 1000);
}

/** A text up to its first link or its cut, without its leading mentions and with any spacing as one space. */
function opening(text: string): string {
  const [start = ''] = decodeTwitterText(text)
    .replace(ADDRESSEES, '')
    .split(/https?:|…/);
  return start.replace(/\s+/g, ' ').trim().slice(0, COMPARED_LENGTH);
}

/**
 * `tweets.js` has only the start of a long post, and `note-tweet.js` all of it, under another id. The function that is
 * returned gives a tweet the text and entities of the note that has its time and its opening.
 */
export function noteJoiner(records: readonly JsonObject[]): (tweet: JsonObject) => JsonObject {
  const bySecond = new Map<number, JsonObject[]>();
  for (const { createdAt, core } of records.map(({ noteTweet }) => objectOf(noteTweet)))
    if (createdAt) bySecond.set(secondOf(createdAt), [...(bySecond.get(secondOf(createdAt)) ?? []), objectOf(core)]);
  return (tweet) => {
    const cut = stringOf(tweet.full_text);
    if (bySecond.size === 0 || !cut.includes('…')) return tweet;
    const note = SECONDS_APART.flatMap((apart) => bySecond.get(secondOf(tweet.created_at) + apart) ?? []).find(
      ({ text }) => opening(stringOf(text)).startsWith(opening(cut)),
    );
    if (!note) return tweet;
    const text = stringOf(note.text);
    const [all, own] = [ADDRESSEES.exec(cut)![0], ADDRESSEES.exec(text)![0]];
    const addressees = all.slice(0, Math.max(0, all.length - own.length));
    const mentioned = [...findMentions(addressees), ...objectsOf(note.mentions).map(({ screenName }) => screenName)];
    const entities = {
      hashtags: note.hashtags,
      user_mentions: mentioned.map((name) => ({ screen_name: name })),
      urls: objectsOf(note.urls).map(({ expandedUrl, shortUrl }) => ({ expanded_url: expandedUrl, url: shortUrl })),
    };
    return { ...tweet, full_text: addressees + text, entities };
  };
}
