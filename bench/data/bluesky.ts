import type { TimedPost } from '../../shared/stream/post.ts';
import { Random } from './random.ts';

const LANGUAGES = ['en', 'en', 'en', 'ja', 'ja', 'es', 'pt', 'de', 'ar', 'und'];
const HASHTAGS_PER_POST = [0, 0, 0, 0, 0, 0, 0, 1, 1, 3];
const HASHTAGS_PER_LANGUAGE = 5000;
const COLLECTION = 'app.bsky.feed.post';

const letters = new Random(1);
/** Random letters, which compress worse than words. */
const VOCABULARY = Array.from({ length: HASHTAGS_PER_LANGUAGE * LANGUAGES.length }, () =>
  String.fromCharCode(...letters.several(6, 15, () => 97 + letters.below(26))),
);

/** As long as a real account's id. Multiplying by an odd number keeps the accounts apart and out of order. */
export function didOf(account: number): string {
  return `did:plc:${(Math.imul(account, 0x9e3779b1) >>> 0).toString(32).padStart(8, 'z').repeat(3)}`;
}

/**
 * A made-up Bluesky post, which is the same whenever it is asked for. An account keeps to one language.
 * There is one hashtag for every two posts, and their use follows Zipf's law.
 */
export function blueskyPost(number: number, account: number, timeMs: number): TimedPost {
  const random = new Random(number);
  const part = account % LANGUAGES.length;
  const hashtag = () => VOCABULARY[Math.floor(HASHTAGS_PER_LANGUAGE ** random.next() - 1) * LANGUAGES.length + part]!;
  const userId = didOf(account);
  return {
    id: `at://${userId}/${COLLECTION}/${number.toString(32).padStart(13, '3')}`,
    timeMs,
    language: LANGUAGES[part]!,
    userId,
    handle: '',
    hashtags: Array.from({ length: random.pick(HASHTAGS_PER_POST) }, hashtag),
    isLate: false,
  };
}

/** The words of a post: 5 to 25 of 50,000, by Zipf's law. */
export function wordsOf(number: number): string[] {
  const random = new Random(~number);
  return random.several(5, 25, () => VOCABULARY[Math.floor(VOCABULARY.length ** random.next()) - 1]!);
}

/** Every fifth post mentions one of a million accounts. */
export function textOf(number: number): string {
  const mention = number % 5 ? '' : ` @${didOf(Math.floor(1e6 ** new Random(number).next())).slice(-8)}.example`;
  return wordsOf(number).join(' ') + mention;
}

export function jetstreamLine({ id, timeMs, language, userId, hashtags }: TimedPost, text = 'Good morning'): string {
  const record = `{"text":"${text}","langs":["${language}"],"tags":${JSON.stringify(hashtags)}}`;
  const commit = `{"operation":"create","collection":"${COLLECTION}","rkey":"${id.slice(-13)}","record":${record}}`;
  return `{"did":"${userId}","time_us":${timeMs}000,"kind":"commit","commit":${commit}}\n`;
}
