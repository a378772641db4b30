import fc from 'fast-check';
import { retweet, tweet } from './tweets.ts';

/** Three days around the hour at which New York's clocks went back. */
const START_MS = Date.parse('2021-11-06T00:00Z');
const PHRASES = ['owls hunt at night', 'Owls sleep', 'vote for the barn owl today', 'swifts never land'];

/** A tweet with mentions and links in Twitter's own lists. Without `timeMs` it has no time. */
export function post({ timeMs = undefined, mentions = [], links = [], ...fields } = {}) {
  const made = tweet({ created_at: undefined, timestamp_ms: timeMs?.toString(), ...fields });
  made.entities.user_mentions = mentions.map((name) => ({ screen_name: name }));
  made.entities.urls = links.map((url) => ({ url: 'https://t.co/x', expanded_url: url }));
  return made;
}

const few = (...values) => fc.array(fc.constantFrom(...values), { maxLength: 3, size: 'max' });
const fields = fc.record({
  id: fc.integer({ min: 1, max: 12 }).map(String),
  user: fc.integer({ min: 5, max: 13 }).map(String),
  lang: fc.constantFrom('en', 'es'),
  text: fc.constantFrom(...PHRASES),
  timeMs: fc.option(
    fc.nat(143).map((halfHours) => START_MS + halfHours * 1_800_000),
    { nil: undefined, freq: 12 },
  ),
  tags: few('Owl', 'owl', 'swift', '\uffee', '𝐀'),
  mentions: few('Wren', 'wren', 'user7'),
  links: few('https://www.a.example/1', 'https://a.example/2', 'https://b.example/'),
});

/** Posts from small pools, so that some repeat an id and author with other content. */
const anyPost = fc.oneof(
  { arbitrary: fields.map(post), weight: 2 },
  fc
    .tuple(fields, fields)
    .map(([original, { text, tags, ...own }]) => post({ ...own, retweeted_status: post(original) }))
    .map((made) => ({ ...made, text: retweet(made.retweeted_status).text })),
);

/** The same posts for the same seed. */
export function somePosts(count, seed = 1) {
  return fc.sample(anyPost, { numRuns: count, seed, unbiased: true });
}
