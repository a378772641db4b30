import { listOf, structureOf, textOf } from '../columns/values.ts';
import { objectOf, objectsOf } from '../posts/values.ts';
import { computed, type Exporter } from './exporter.ts';
import { htmlFields } from './html-fields.ts';

export const mastodon: Exporter = {
  name: 'Mastodon API',
  isForTables: true,
  marks: ['account.acct', 'content'],
  original: 'reblog',
  isTextDecoded: true,
  fields: {
    id: 'id',
    ...htmlFields('content'),
    userId: 'account.id',
    handle: 'account.acct',
    userName: 'account.display_name',
    followers: 'account.followers_count',
    language: 'reblog.language language',
    time: 'created_at',
    hashtags: 'tags.name',
    mentions: 'mentions.acct',
    mentionedIds: 'mentions.id',
  },
  extras: {
    address: 'url',
    app: 'application.name',
    likes: 'favourites_count',
    shares: 'reblogs_count',
    replies: 'replies_count',
    repliedUserId: 'in_reply_to_account_id',
    isReply: 'in_reply_to_id',
    quotedId: 'quote.quoted_status.id',
    created: 'account.created_at',
    identity: 'uri',
  },
  ownJson: { retweetsHaveNoText: true },
};

const ACCOUNT = /^https?:\/\/([^/]+)\/(?:ap\/)?(?:users\/|u\/|@)([^/]+)/;

/** The address of a boosted post's author. Not all servers have it in the post's address, but a boost is sent to it. */
function boostedAccount(type: unknown, post: unknown, copies: unknown, actor: unknown): string | undefined {
  if (type !== 'Announce') return undefined;
  const others = (listOf(copies) ?? [])
    .map(textOf)
    .filter((to) => !to.startsWith(`${actor}/`) && !to.endsWith('Public'));
  return ACCOUNT.exec(textOf(post))?.[0] ?? others[0];
}

/** As Mastodon shows it to `viewer`: with the server, unless that is the viewer's own. */
function handleOf(account: unknown, viewer: unknown): string | undefined {
  const [, server, name] = ACCOUNT.exec(textOf(account)) ?? [];
  return name && (server === ACCOUNT.exec(textOf(viewer))?.[1] ? name : `${name}@${server}`);
}

function tagsOfType(wanted: string) {
  return computed(['object.tag'], (tags) =>
    objectsOf(listOf(tags)).flatMap(({ type, name }) => (type === wanted ? [name] : [])),
  );
}

const OUTBOX_ID = computed(['type', 'object.id', 'id'], (type, post, activity) =>
  type === 'Create' ? post : activity,
);
const BOOST = ['type', 'object.id object', 'cc', 'actor'];

/** The activities in `outbox.json` of an account's archive. A boost has only the address of its original. */
export const mastodonOutbox: Exporter = {
  name: 'Mastodon outbox',
  marks: ['actor', 'type', 'published', 'object object.id'],
  isTextDecoded: true,
  fields: {
    notice: computed(['type'], (type) => (type === 'Create' || type === 'Announce' ? undefined : type)),
    id: OUTBOX_ID,
    ...htmlFields('object.content'),
    userId: 'actor',
    handle: computed(['actor'], (actor) => handleOf(actor, actor)),
    language: computed(['object.contentMap'], (byLanguage) => Object.keys(objectOf(structureOf(byLanguage)))[0]),
    time: 'published',
    hashtags: tagsOfType('Hashtag'),
    mentions: tagsOfType('Mention'),
    retweetedId: computed(BOOST, (type, post) => (type === 'Announce' ? post : undefined)),
    retweetedUserId: computed(BOOST, boostedAccount),
    retweetedHandle: computed(BOOST, (type, post, cc, actor) => handleOf(boostedAccount(type, post, cc, actor), actor)),
  },
  extras: { identity: OUTBOX_ID },
};
