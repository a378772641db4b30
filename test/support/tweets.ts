/** A made-up Twitter API v1.1 tweet. */
export function tweet({
  id = '1',
  text = 'hello world',
  user = '7',
  handle = `user${user}`,
  lang = 'en',
  tags = [],
  ...rest
} = {}) {
  return {
    created_at: 'Sat May 12 20:00:00 +0000 2018',
    id_str: id,
    text,
    user: { id_str: user, name: `Account ${user}`, screen_name: handle, followers_count: 3 },
    entities: { hashtags: tags.map((tag) => ({ text: tag })) },
    lang,
    ...rest,
  };
}

export function retweet(original, fields = {}) {
  const text = `RT @${original.user.screen_name}: ${original.text}`.slice(0, 140);
  return tweet({ text, lang: original.lang, retweeted_status: original, ...fields });
}
