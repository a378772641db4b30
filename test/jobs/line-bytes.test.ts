import { expect, it } from 'vitest';
import { LineOutput } from '../../shared/batch/partials/line-output.ts';
import { fieldsOf } from '../../shared/formats/json/reference.ts';
import { ScanningReader } from '../../shared/formats/json/scanner.ts';
import { dialectsFor } from '../../shared/formats/posts/registry.ts';
import { asRequested } from '../../shared/jobs/asked.ts';
import { filter } from '../../shared/jobs/filter.ts';
import { LineBytes } from '../../shared/jobs/line-bytes.ts';
import { posts } from '../../shared/jobs/posts.ts';
import { retweets } from '../../shared/jobs/retweets.ts';
import { seededRandom } from '../support/random.ts';
import { tallyOf } from '../support/state.ts';

// `npm run fuzz` raises these.
const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 2000);
const SEED = Number(process.env.FUZZ_SEED ?? 1);

const PLAIN = ['a', 'tea and maps ', 'é', '港', '🐦', '/', '\u00a0', '…', '\u07ff\u0800\uffff'];
const ODD = [
  '"',
  '\\',
  '\n',
  '\0',
  '\x7f',
  '\x9f',
  '\u2028',
  '\u2029',
  '\ud83d',
  '\udc26',
  '&amp;',
  '&amp;lt;&gt;&lt;',
  '&am',
  '&',
  'x'.repeat(2100),
  'x'.repeat(40_000),
];

const textOf = (out) => out.bytes.toString('utf8', 0, out.length);

function randomTweet(random) {
  const pick = (...list) => list[Math.floor(random() * list.length)];
  const text = () => Array.from({ length: pick(0, 1, 2, 5) }, () => pick(...(random() < 0.1 ? ODD : PLAIN))).join('');
  const maybe = (value) => pick(value, value, value, undefined, null);
  const id = () => ({
    id_str: pick('7', '7', '1234567890123456789', '1'.repeat(130), 'ñ', '', undefined),
    id: maybe(8),
  });
  const status = () => ({
    ...id(),
    text: maybe(text()),
    full_text: pick(text(), undefined, undefined),
    extended_tweet: pick({ full_text: maybe(text()) }, undefined),
    user: { ...id(), screen_name: maybe(text()), name: maybe(text()) },
  });
  const time = pick('1526155200001', 1526155200000, '', '1e3', '12345678901234567');
  const json = JSON.stringify({ ...status(), timestamp_ms: time, retweeted_status: maybe(status()) });
  const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return pick(json, json.replace(/[^ -~]/g, escaped).replaceAll('/', '\\/'));
}

function outputsOf(fields, options) {
  const [out, entries] = [new LineBytes(), []];
  const record = (post) => {
    filter.line(out, post, {});
    for (const job of [retweets, posts])
      entries.push(...tallyOf(asRequested(job, {}).answering.first, [post]).entries());
  };
  dialectsFor({}).scanned[0].read(fields, 0, { record }, options);
  return JSON.stringify([textOf(out), ...entries]);
}

it(`makes the same lines and keys of a tweet's bytes and of its strings (seed ${SEED})`, {
  timeout: 10_000 + ROUNDS * 5,
}, () => {
  const random = seededRandom(SEED);
  const reader = new ScanningReader();
  for (let round = 0; round < ROUNDS; round++) {
    const json = randomTweet(random);
    const options = { classicText: random() < 0.2 };
    reader.load(Buffer.from(json), dialectsFor({}).table);
    expect(outputsOf(reader.parse(0, Buffer.byteLength(json)), options), json).toBe(
      outputsOf(fieldsOf(JSON.parse(json)), options),
    );
  }
});

it.each([
  undefined,
  0,
  -5e12,
  999_999_999,
  1e9,
  1_000_000_007,
  2 ** 31,
  2 ** 32,
  -0,
  1526155200000.5,
  8_999_999_999_999_999,
  1e21,
])('writes %s as JSON does', (value) =>
  expect(textOf(new LineBytes().number(value))).toBe(JSON.stringify(value ?? null)),
);

it('keeps nothing of a line that could not be finished', async () => {
  let written = '';
  const lines = new LineOutput({ position: 0, write: async (bytes) => (written += bytes) });
  const job = { name: 'filter', line: (out, post) => out.string('<').string(post.text) };
  lines.add(job, 'en', 0, { text: 'a' }, {});
  expect(() => lines.add(job, 'en', 0, undefined, {})).toThrow();
  await lines.flush();
  expect(written).toBe('<a\n');
});
