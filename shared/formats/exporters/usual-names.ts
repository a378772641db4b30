import { cellText } from '../columns/values.ts';
import { computed, type Extra, type Paths, type Place, type Role } from './exporter.ts';

/** What tables of no known exporter call each column, best first. Letter case and punctuation do not matter. */
export const USUAL_NAMES: Partial<Record<Role, string>> = {
  text: `full_text text tweet_text tweet tweet_content raw_content content post_text status_text body message tweets
    texto rendered_content comment comment_text comment_body text_original message_text original_tweet
    original_text post caption.text caption`,
  id: 'id_str tweet_id status_id post_id id comment_id message_id',
  userId: `user_id_str user_id author_id from_user_id_str from_user_id account_id uid author_did user_did sender_id
    from_id owner_id`,
  handle: `screen_name user_screen_name author_username user_username handle username from_user acct user author
    author_handle user_handle author_screen_name owner_username user_key sender name`,
  userName: 'display_name user_display_name author_name username name author_display_name',
  language: 'lang language tweet_language tweet_lang iso_language_code language_code langs',
  time: `timestamp_ms created_at tweet_created tweet_created_at tweet_time datetime timestamp created published_at
    date time created_utc timestamp_utc created_time create_time creation_date date_created publish_date published
    posted_at post_date date_posted tweet_date taken_at`,
  timeOfDay: 'time',
  followers: `followers_count user_followers_count author_public_metrics_followers_count follower_count
    user_followers followers`,
  isRetweet: 'is_retweet is_retweeted is_rt',
  retweetedId: `retweeted_tweet_id referenced_tweets_retweeted_id retweet_status_id retweet_tweet_id retweet_id
    retweeted_status_id_str retweeted_status_id retweeted_id`,
  retweetedUserId: 'retweeted_user_id retweet_user_id retweeted_status_user_id',
  retweetedHandle: `retweeted_username retweeted_screen_name retweet_screen_name retweeted_user_screen_name
    retweeted_status_user_screen_name retweeted_user retweet_username retweet_user retweet_from`,
};

/** Names that say whose post was repeated only in a table that also has a retweet flag. Elsewhere they mean the poster. */
export const NAMES_BESIDE_FLAG = 'original_author original_user original_screen_name';

/** Telegram numbers the messages of each chat by themselves. */
function withinChat(ids: Paths, orElse: (id: string) => string): Place {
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
  channel: ':chat.name channel subreddit chat board page_name video_id videoId',
  app: 'app sourceLabel tweet_client_name source_name',
  likes: 'likes like_count likeCount likes_count favorite_count favorites diggCount stats.diggCount snippet.likeCount',
  shares: 'shares retweet_count retweetCount retweets_count retweets repost_count reposts shareCount stats.shareCount',
  replies: 'reply_count replyCount replies_count replies commentCount stats.commentCount',
  views: 'views view_count viewCount impression_count playCount stats.playCount',
  repliedUserId: 'in_reply_to_user_id in_reply_to_userid reply_to_user_id to_userid inReplyToUser.id inReplyToUserId',
  repliedHandle: 'in_reply_to_screen_name reply_to_screen_name to_username inReplyToUser.username inReplyToUsername',
  identity: withinChat('message_id id', () => ''),
  parentId: withinChat(
    'in_reply_to_status_id reply_to_status_id inReplyToTweetId inReplyToId reply_to_message_id snippet.parentId',
    String,
  ),
  quotedId: 'quoted_status_id quoted_tweet_id quoted_id quotedTweet.id',
  address: computed(
    ['permalink post_url tweet_url status_url twitterUrl webVideoUrl url', 'tweet_id status_id'],
    (url, id) => cellText(url) || tweetAddress(id),
  ),
  created: 'user_created_at account_created_at account_creation_date user_created user.created author.createdAt',
};
