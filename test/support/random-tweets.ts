import fc from 'fast-check';
import { retweet, tweet } from './tweets.ts';

const WORDS = [
  'de',
  'la',
  'The',
  'the',
  'né',
  'ne\u0301',
  '日本',
  '😀',
  '\uffee',
  'a\u0001',
  'a',
  '__proto__',
  '&amp;',
  '"q"',
  '\\',
  'İ',
  '=1',
];
const SPACES = [' ', '  ', '\n', '\u00a0', '\u2028', '\u3000', '\u0085'];

const text = fc
  .array(fc.tuple(fc.constantFrom(...WORDS), fc.constantFrom(...SPACES)), { maxLength: 6 })
  .map((parts) => parts.flat().join(''));
const id = fc.oneof(fc.nat(30), fc.bigInt(2n ** 53n, 2n ** 53n + 9n)).map(String);
const fields = fc.record({
  id,
  text,
  user: fc.constantFrom('9', '10', '11', '9007199254740993', '9007199254740992'),
  handle: fc.constantFrom('old_name', 'new_name', 'a'),
  lang: fc.constantFrom('en', 'es', 'ca', 'pt-BR'),
  tags: fc.array(fc.constantFrom('Fest', 'fest', 'constructor', '__proto__', '祭', 'É', 'e\u0301'), { maxLength: 3 }),
});

/** Tweets and retweets from small pools, so that keys collide and counts tie. */
export const anyTweet = fc.oneof(
  fields.map(tweet),
  fc.tuple(fields, fields).map(([original, own]) => retweet(tweet(original), own)),
);

/** The same tweets for the same seed. */
export function someTweets(count, seed = 1) {
  return fc.sample(anyTweet, { numRuns: count, seed });
}
