// Every made-up sample tells one story: Ada posts, and Bo repeats her post where the tool knows of such a thing.
export const LINK = 'https://example.org/tide';
export const TEXT = `Tide is out\n#Mudflat walk with @cy_heron ${LINK}`;
export const SHORTENED = TEXT.replace(LINK, 'https://t.co/a1');
export const CUT_RETWEET = 'RT @wren_ada: Tide is out\n#Mud…';
export const [ID, RETWEET_ID] = ['1800000000000000011', '1800000000000000017'];
export const ISO = '2024-06-10T08:00:00.000Z';
export const TWITTER_TIME = 'Mon Jun 10 08:00:00 +0000 2024';
export const PLAIN_TIME = '2024-06-10 08:00:00';
export const SECONDS = 1_718_006_400;

/** What is to be read of any sample's first post. */
export const POST = {
  text: TEXT,
  timeMs: SECONDS * 1000,
  hashtags: ['mudflat'],
  mentions: ['cy_heron'],
  links: [LINK],
  isRetweet: false,
};
export const TWEET = { ...POST, id: ID, text: SHORTENED, userId: '9001', handle: 'wren_ada', language: 'en' };

export function retweetOf(tweet, retweeted = {}) {
  const { id, userId, handle, text } = tweet;
  return {
    ...tweet,
    id: RETWEET_ID,
    userId: '9002',
    handle: 'finch_bo',
    text: `RT @${handle}: ${text}`,
    isRetweet: true,
    retweeted: { id, userId, handle, text, ...retweeted },
  };
}

export function without(object, ...keys) {
  return Object.fromEntries(Object.entries(object).filter(([key]) => !keys.includes(key)));
}
