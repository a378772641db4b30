import { cellText, textOf } from '../columns/values.ts';
import { computed, type Exporter, type Paths } from './exporter.ts';

/** The kinds of Slack message that someone wrote. The others tell of joining, pinning, a new topic and the like. */
const WRITTEN = /^(?:bot_message|me_message|thread_broadcast|reply_broadcast|file_share|file_comment)?$/;

/** Slack writes `<@U1|name>`, `<#C1|name>`, `<!here>` and `<address|label>`. A channel's name is no hashtag. */
function slackText(text: unknown): string {
  return textOf(text).replace(/<([@#!]?)([^<>|\s]+)(?:\|([^<>]*))?>/g, (_, sign, target, label = '') => {
    if (sign) return sign === '@' ? `@${target}` : label || target;
    if (target.startsWith('mailto:')) return label || target;
    return label && !target.includes(label) ? `${label} ${target}` : target;
  });
}

/** A message is known by its time, which only its channel keeps unique. An export's records do not name that. */
function slackId(user: Paths, time: Paths) {
  return computed([user, time], (author, ts) =>
    cellText(author) ? `${cellText(author)}/${Number(ts).toFixed(6)}` : '',
  );
}

/** A workspace's export, or a page of `conversations.history`. */
export const slack: Exporter = {
  name: 'Slack',
  marks: ['ts', 'type', 'text', 'user bot_id subtype'],
  mayBeAnonymous: true,
  fields: {
    notice: computed(['subtype'], (kind) => (WRITTEN.test(cellText(kind) ?? '') ? undefined : 'service message')),
    id: slackId('user bot_id', 'ts'),
    text: computed(['text'], slackText),
    userId: 'user bot_id',
    handle: 'user_profile.name username',
    userName: 'user_profile.real_name',
    time: 'ts',
  },
  extras: { repliedUserId: 'parent_user_id', parentId: slackId('parent_user_id', 'thread_ts') },
};

/** The lists of members and channels in an export, whose statuses and purposes would pass for posts. */
export const slackDirectory: Exporter = {
  name: 'Slack',
  marks: ['id', 'team_id real_name creator', 'profile.status_text purpose.value'],
  fields: {
    notice: computed(['id'], () => 'member or channel'),
    text: 'profile.status_text purpose.value',
    id: 'id',
    handle: 'name',
    time: 'created updated',
  },
};

function peer(path: string): Paths {
  return `${path}.user_id ${path}.channel_id ${path}.chat_id`;
}

const CHAT = `${peer('peer_id')} ${peer('to_id')}`;
const FORWARDED = `${peer('fwd_from.from_id')} fwd_from.channel_id`;

/** Each chat numbers its messages by itself. */
function inChat(chat: Paths, id: Paths) {
  const whole = (value: unknown) => cellText(value)?.replace(/\.0$/, '');
  return computed([chat, id], (of, message) => (whole(of) && whole(message) ? `${whole(of)}/${whole(message)}` : ''));
}

/** What `to_dict()` gives of a message. A channel's own post names no sender, and a forward is a retweet. */
export const telethon: Exporter = {
  name: 'Telethon',
  marks: [CHAT, 'date', 'post out mentioned', 'message action'],
  mayBeAnonymous: true,
  isTextDecoded: true,
  fields: {
    notice: computed(['_'], (type) => (type === 'MessageService' ? 'service message' : undefined)),
    id: 'id',
    text: 'message',
    // Before layer 119, `from_id` was the number itself.
    userId: computed([peer('from_id'), 'from_id', CHAT], (...ids) => ids.map(cellText).find(Boolean)),
    time: 'date',
    isRetweet: computed(['fwd_from.date'], (date) => Boolean(cellText(date))),
    retweetedId: inChat(FORWARDED, 'fwd_from.channel_post'),
    retweetedUserId: FORWARDED,
    retweetedHandle: 'fwd_from.from_name',
  },
  extras: {
    channel: CHAT,
    identity: inChat(CHAT, 'id'),
    parentId: inChat(CHAT, 'reply_to.reply_to_msg_id reply_to_msg_id'),
    replies: 'replies.replies',
  },
};
