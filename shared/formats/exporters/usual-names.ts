import { cellText } from '../columns/values.ts';
import { type Computed, computed, type Extra, type Paths, type Place } from './exporter.ts';

/** Telegram numbers the messages of each chat by themselves. */
function withinChat(ids: Paths, orElse: (id: string) => string): Computed {
  return computed([ids, ':chat.id chat_id chat.id'], (message, chat) => {
    const id = cellText(message) ?? '';
    return id && cellText(chat) ? `${cellText(chat)}/${id}`.replaceAll(/\.0(?=\/|$)/g, '') : orElse(id);
  });
}

/** Tables also number their rows, and those ids are short. */
export function tweetAddress(id: unknown): string {
  return /^\d{10,}$/.test(cellText(id) ?? '') ? `https://x.com/i/status/${cellText(id)}` : '';
}

/** Where the extras lie that a description has no place for. JSON's keys are exact, so some come in two spellings. */
export const USUAL_EXTRAS: Partial<Record<Extra, Place>> = {
  channel: ':chat.name channel subreddit chat board page_name video_id videoId snippet.videoId',
  app: 'app sourceLabel tweet_client_name source_name',
  likes:
    'likes like_count likeCount likes_count favorite_count favorites diggCount stats.diggCount snippet.likeCount ' +
    'num_likes likes.count attitudes_count num_points points score',
  shares:
    'shares retweet_count retweetCount retweets_count retweets repost_count reposts shareCount stats.shareCount ' +
    'reposts_count reposts.count num_shares forwards',
  replies:
    'reply_count replyCount replies_count replies commentCount stats.commentCount comments_count num_comments comms_num',
  views: 'views view_count viewCount impression_count playCount stats.playCount',
  repliedUserId: 'in_reply_to_user_id in_reply_to_userid reply_to_user_id to_userid inReplyToUser.id inReplyToUserId',
  repliedHandle: 'in_reply_to_screen_name reply_to_screen_name to_username inReplyToUser.username inReplyToUsername',
  identity: { ...withinChat('message_id id', () => ''), needsAll: true },
  parentId: withinChat(
    'in_reply_to_status_id reply_to_status_id inReplyToTweetId inReplyToId reply_to_message_id snippet.parentId ' +
      'parent_id parentId parent_comment_id reply_to.reply_to_msg_id reply_to_msg_id',
    String,
  ),
  quotedId: 'quoted_status_id quoted_tweet_id quoted_id quotedTweet.id',
  address: computed(
    ['permalink post_url tweet_url status_url twitterUrl webVideoUrl url', 'tweet_id status_id'],
    (url, id) => cellText(url) || tweetAddress(id),
  ),
  created: 'user_created_at account_created_at account_creation_date user_created user.created author.createdAt',
};
