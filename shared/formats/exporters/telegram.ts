import { findMentions } from '../../text/mentions.ts';
import { listOf, textOf } from '../columns/values.ts';
import { isObject } from '../json/exact.ts';
import { objectsOf } from '../posts/values.ts';
import { computed, type Exporter } from './exporter.ts';

/** A text with any markup is a list of strings and of typed parts. In a table it is that list written out. */
function partsOf(text: unknown): unknown[] {
  const parts = listOf(text);
  return parts && (Array.isArray(text) || parts.some(isObject)) ? parts : [text];
}

function partsOfType(...types: string[]) {
  return computed(['text'], (text) =>
    objectsOf(partsOf(text)).flatMap((part) => (types.includes(textOf(part.type)) ? [part.href ?? part.text] : [])),
  );
}

/** An account without a username is mentioned by its shown name. */
function mentionsIn(part: unknown): string[] {
  if (!isObject(part)) return findMentions(textOf(part));
  return part.type === 'mention_name' ? [textOf(part.text)] : findMentions(textOf(part.text));
}

/** Tells a message which chat it was found in. The record is still written out as it came. */
export function placeInChat(message: object, chat: object | undefined): void {
  if (chat) Object.defineProperty(message, ':chat', { value: chat, configurable: true });
}

/** Telegram Desktop's `result.json`. It has no handles, so the shown name serves. A forward is a retweet. */
export const telegram: Exporter = {
  name: 'Telegram Desktop',
  marks: ['from_id actor_id text_entities date_unixtime', 'type', 'text'],
  mayBeAnonymous: true,
  isTextDecoded: true,
  retweetsHaveWholeLists: true,
  fields: {
    notice: computed(['type'], (type) => (type === 'service' ? 'service message' : undefined)),
    id: 'id',
    text: computed(['text'], (text) =>
      partsOf(text)
        .map((part) => textOf(isObject(part) ? part.text : part))
        .join(''),
    ),
    userId: 'from_id',
    handle: 'from',
    userName: 'from',
    // `date` is in the time zone of the machine that exported it.
    time: 'date_unixtime date',
    mentions: computed(['text'], (text) => partsOf(text).flatMap(mentionsIn)),
    spelledNames: partsOfType('mention_name'),
    links: partsOfType('link', 'text_link'),
    // The export's own `null` is a forward from a deleted account. In a table it is an empty cell.
    isRetweet: computed(['forwarded_from', ':chat'], (from, chat) => (from === null && chat ? true : undefined)),
    retweetedUserId: 'forwarded_from_id',
    retweetedHandle: 'forwarded_from',
  },
};
