import { textOf } from '../columns/values.ts';
import { fromHtml } from '../posts/html.ts';
import { computed, type Exporter } from './exporter.ts';
import { htmlFields } from './html-fields.ts';

/** TikTok writes `un` for a language that it could not tell. */
const tikTokLanguage = computed(['textLanguage'], (code) => (code === 'un' ? '' : code));

/** A video as TikTok's web site sends it. On some pages `author` is only the handle. */
export const tikTok: Exporter = {
  name: 'TikTok',
  marks: ['desc', 'createTime', 'author author.uniqueId'],
  isTextDecoded: true,
  fields: {
    id: 'id',
    text: 'desc',
    userId: 'author.id authorId',
    handle: 'author.uniqueId author',
    userName: 'author.nickname nickname',
    followers: 'authorStats.followerCount',
    language: tikTokLanguage,
    time: 'createTime',
    hashtags: 'textExtra.hashtagName',
    mentions: 'textExtra.userUniqueId',
  },
};

export const zeeschuimerTikTok: Exporter = { ...tikTok, name: 'Zeeschuimer (TikTok)', within: 'data' };

export const apifyTikTok: Exporter = {
  name: 'Apify (TikTok)',
  marks: ['authorMeta.name', 'text'],
  isTextDecoded: true,
  fields: {
    id: 'id',
    text: 'text',
    userId: 'authorMeta.id',
    handle: 'authorMeta.name',
    userName: 'authorMeta.nickName',
    followers: 'authorMeta.fans',
    language: tikTokLanguage,
    time: 'createTimeISO createTime',
  },
};

/** A comment of YouTube's Data API, whose fields lie under `snippet`. `textDisplay` is HTML. */
function youTubeApi(snippet: string): Exporter {
  return {
    name: 'YouTube comments',
    // Other sites' tables have a `text_original` too.
    marks: [
      `${snippet}textOriginal ${snippet}textDisplay`,
      ...(snippet ? [] : ['textDisplay authorDisplayName authorChannelId authorChannelId.value videoId publishedAt']),
    ],
    holds: ['replies'],
    mayBeAnonymous: true,
    isTextDecoded: true,
    fields: {
      id: 'id commentId comment_id',
      text: computed(
        [`${snippet}textOriginal`, `${snippet}textDisplay`],
        (typed, shown) => typed || fromHtml(textOf(shown)).text,
      ),
      userId: `${snippet}authorChannelId.value ${snippet}authorChannelId`,
      handle: `${snippet}authorDisplayName`,
      time: `${snippet}publishedAt`,
    },
  };
}

export const youTubeComments: Exporter[] = [
  ...['snippet.topLevelComment.snippet.', 'snippet.', ''].map(youTubeApi),
  {
    name: 'youtube-comment-downloader',
    marks: ['cid', 'text', 'votes'],
    mayBeAnonymous: true,
    isTextDecoded: true,
    // Its `time` is such as "2 days ago".
    fields: { id: 'cid', text: 'text', userId: 'channel', handle: 'author', time: computed(['time_parsed'], textOf) },
  },
  {
    name: 'yt-dlp comments',
    marks: ['author_is_uploader', 'text'],
    isTextDecoded: true,
    fields: { id: 'id', text: 'text', userId: 'author_id', handle: 'author', time: 'timestamp' },
  },
  {
    name: 'YouTube Data Tools',
    marks: ['authorChannelId', 'authorName', 'text'],
    mayBeAnonymous: true,
    isTextDecoded: true,
    fields: {
      id: 'id',
      ...htmlFields('text'),
      userId: 'authorChannelId',
      handle: 'authorName',
      time: 'publishedAt',
    },
  },
];
