import { capitalised, LATIN, Random, spell, syllablesOf } from './random.ts';

const ACCENTED = syllablesOf('dlcsmptnrbgv', 'aeoiuaeóí');
const KANA = syllablesOf('かしとなのはまりる日本今', 'あいうんっ');
/** Language, its share in hundredths, and its syllables. Close to the 1% sample stream. */
const LANGUAGES = [
  ['en', 33, LATIN],
  ['ja', 18, KANA],
  ['es', 10, ACCENTED],
  ['pt', 8, ACCENTED],
  ['ar', 7, syllablesOf('بتسعفكلمن', 'اويه')],
  ['und', 6, LATIN],
  ['ko', 5, syllablesOf('가나다사오하', '요는을이')],
  ['in', 4, LATIN],
  ['fr', 3, ACCENTED],
  ['ru', 3, syllablesOf('впнстрдк', 'аеиоу')],
  ['tr', 2, syllablesOf('bdgkşçyl', 'aeıiöü')],
  ['ca', 1, ACCENTED],
] as const;
const BY_SHARE = LANGUAGES.flatMap((language) => Array<typeof language>(language[1]).fill(language));
const START_MS = Date.UTC(2020, 0, 1);

export function twitterTime(ms: number): string {
  const [day, date, month, year, time] = new Date(ms).toUTCString().replace(',', '').split(' ');
  return `${day} ${month} ${date} ${time} +0000 ${year}`;
}

/** Ids pass 2^53, so they go through `JSON.stringify` as marked strings. */
const bareNumber = (digits: string) => `\0${digits}`;

/** As Twitter writes it: ASCII only, with slashes and angle brackets escaped. */
function encode(value: unknown): string {
  return JSON.stringify(value)
    .replace(/"\\u0000(\d+)"/g, '$1')
    .replaceAll('/', '\\/')
    .replace(/[<>\u0080-\uffff]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

function words(random: Random, syllables: readonly string[], least: number, most: number): string[] {
  return random.several(least, most, () => {
    const word = spell(random.zipf(1.3, 8), syllables);
    if (random.chance(0.1)) return capitalised(word);
    return random.chance(0.1) ? word + random.pick([',', '.', '!', ' 😀', '\n', ' &amp;']) : word;
  });
}

function user(rank: number, syllables: readonly string[]) {
  const random = new Random(rank | 0);
  const id = String(10_000_000 + rank);
  const colour = () =>
    random
      .below(2 ** 24)
      .toString(16)
      .padStart(6, '0')
      .toUpperCase();
  const picture = `://img.example.com/profile_images/${id}${random.below(1e9)}/${spell(random.below(1e7), LATIN)}_normal.jpg`;
  const background = random.chance(0.6)
    ? `://static.example.com/images/themes/theme${random.below(19)}/bg.png`
    : undefined;
  return {
    id: Number(id),
    id_str: id,
    name: words(random, syllables, 1, 2).join(' '),
    screen_name: `${spell(rank, LATIN)}_${rank % 97}`,
    location: random.chance(0.6) ? words(random, syllables, 1, 3).join(' ') : null,
    url: random.chance(0.3) ? `http://example.org/${spell(rank, LATIN)}` : null,
    description: random.chance(0.8) ? words(random, syllables, 2, 16).join(' ') : null,
    translator_type: 'none',
    protected: false,
    verified: random.chance(0.03),
    ...Object.fromEntries(
      ['followers', 'friends', 'listed', 'favourites', 'statuses'].map((name) => [
        `${name}_count`,
        random.zipf(1.6, 200) % 1e8,
      ]),
    ),
    created_at: twitterTime(START_MS - random.below(3e11)),
    utc_offset: null,
    time_zone: null,
    geo_enabled: random.chance(0.4),
    lang: random.pick(BY_SHARE)[0],
    contributors_enabled: false,
    is_translator: false,
    profile_background_color: colour(),
    profile_background_image_url: background ? `http${background}` : '',
    profile_background_image_url_https: background ? `https${background}` : '',
    profile_background_tile: random.chance(0.2),
    ...Object.fromEntries(
      ['link', 'sidebar_border', 'sidebar_fill', 'text'].map((name) => [`profile_${name}_color`, colour()]),
    ),
    profile_use_background_image: random.chance(0.7),
    profile_image_url: `http${picture}`,
    profile_image_url_https: `https${picture}`,
    ...(random.chance(0.8) && {
      profile_banner_url: `https://img.example.com/profile_banners/${id}/${random.below(2e9)}`,
    }),
    default_profile: random.chance(0.5),
    default_profile_image: false,
    following: null,
    follow_request_sent: null,
    notifications: null,
  };
}

function media(random: Random, id: string, url: string) {
  const file = `://img.example.com/media/${spell(random.below(2 ** 31), LATIN)}.jpg`;
  const size = (resize: string) => ({ w: random.below(2000), h: random.below(2000), resize });
  const sizes = { thumb: size('crop'), small: size('fit'), medium: size('fit'), large: size('fit') };
  const links = {
    media_url: `http${file}`,
    media_url_https: `https${file}`,
    url,
    expanded_url: `https://example.com/status/${id}/photo/1`,
  };
  return [
    { id: bareNumber(id), id_str: id, indices: [random.below(99), random.below(140)], ...links, type: 'photo', sizes },
  ];
}

/** A tweet as it stands by itself or inside a retweet. The same number always gives the same one. */
function status(number: number, authorRank: number, ms: number) {
  const random = new Random(Math.imul(number, 0x2c1b3c6d) ^ Math.floor(number / 2 ** 32));
  const [lang, , syllables] = random.pick(BY_SHARE);
  const id = String(1_200_000_000_000_000_000n + BigInt(number) * 4099n);
  const tags = random.chance(0.25)
    ? random.several(1, 3, () => capitalised(spell(random.zipf(1.25, 30), syllables)))
    : [];
  const link = `https://t.example/${spell(random.below(2 ** 31), LATIN)}`;
  const photos = random.chance(0.3) ? media(random, id, link) : undefined;
  const whole = [
    ...words(random, syllables, 3, lang === 'ja' ? 10 : 30),
    ...tags.map((tag) => `#${tag}`),
    ...(photos ? [link] : []),
  ].join(' ');
  const hashtags = tags.map((text) => ({ text, indices: [random.below(99), random.below(140)] }));
  const entities = { hashtags, urls: [], user_mentions: [], symbols: [], ...(photos && { media: photos }) };
  const isCut = whole.length > 140;
  return {
    created_at: twitterTime(ms),
    id: bareNumber(id),
    id_str: id,
    text: isCut ? `${[...whole].slice(0, 115).join('')}… ${link}` : whole,
    source: `<a href="http://example.com/download/${random.pick(['phone', 'android', 'web'])}" rel="nofollow">Example for Phones</a>`,
    truncated: isCut,
    ...Object.fromEntries(
      ['status_id', 'status_id_str', 'user_id', 'user_id_str', 'screen_name'].map((name) => [
        `in_reply_to_${name}`,
        null,
      ]),
    ),
    user: user(authorRank, syllables),
    geo: null,
    coordinates: null,
    place: null,
    contributors: null,
    is_quote_status: false,
    ...(isCut && { extended_tweet: { full_text: whole, display_text_range: [0, whole.length], entities } }),
    ...Object.fromEntries(
      ['quote', 'reply', 'retweet', 'favorite'].map((name) => [`${name}_count`, random.zipf(1.5) % 1e6]),
    ),
    entities: isCut
      ? {
          hashtags: [],
          urls: [{ url: link, expanded_url: `https://example.com/i/web/status/${id}`, indices: [117, 140] }],
        }
      : entities,
    ...(photos && { extended_entities: { media: photos } }),
    favorited: false,
    retweeted: false,
    filter_level: 'low',
    lang,
  };
}

/** Endless Twitter API v1.1 lines of about 5 kB: half are retweets, and some quote another tweet. */
export function* tweetLines(seed: number): Generator<string> {
  const random = new Random(seed);
  const earlier = () => {
    const rank = random.zipf(1.15, 40);
    return status(2 ** 41 + rank, new Random(rank | 0).zipf(1.2, 50), START_MS);
  };
  for (let number = 1; ; number++) {
    const ms = START_MS + number * 20;
    const own = status(number, random.zipf(1.12, 3000), ms);
    const original = random.chance(0.52) ? earlier() : undefined;
    const asRetweet = original && {
      text: [...`RT @${original.user.screen_name}: ${original.text}`].slice(0, 140).join(''),
      extended_tweet: undefined,
      entities: original.entities,
      extended_entities: original.extended_entities,
      retweeted_status: original,
    };
    const { lang, ...fields } = { ...own, ...asRetweet, ...(random.chance(0.1) && { quoted_status: earlier() }) };
    yield encode({ ...fields, lang: original?.lang ?? lang, timestamp_ms: String(ms) });
  }
}
