import { expect, test } from 'vitest';
import { seededRandom } from '../../support/random.ts';
import { cutter } from './cut.ts';
import { fold, reference } from './reference.ts';

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 6000);
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const BATCH_ROWS = 200;

const list = (text) => text.split(/ +|\n */);
const SPACED =
  list(`ferry Lanterns QUAY a I the just can't internationalisations Écluse e\u0301cluse STRAẞE İzmir LIMANI
  i\u0307 \u212a Ⱥ ΟΔΟΣ Σ λιμάνι Паром и ميناء مِيناء في נמל צה नाव क\u093c \u0958 Tiếng 𐐀 𝐀 ＡＢ 7 2024 ٣ ７`);
const PUNCTUATION = list(`. , ; : ' ’ ‘ ! ? ( ) / … — – “ · ， 、 。 ， ： ، & + | ~ ^ ² \u200b`);
const OTHERS =
  list(`항구 \u1112\u1161\u11ab 하 \u11ab ທະເລ 東京 図書館 の を 読んだ して フェリー ｶﾞ ー 人々 \uf900 𠮷 我们在港口 ฉันชอบทะเล และ
  🏮 ❤ ❤\ufe0f 👍🏽 🏽 👨\u200d👩\u200d👧 🇪🇸 🇪 1\ufe0f\u20e3 #\u20e3 \u20e3 © ℹ Ⓜ ⅱ 🏴\u{e0067}\u{e007f}
  \ufe0f \ufe0e \ufe01 \u{e0100} \u200d \u200c \u200e \ufeff \u00ad \u0301 \u0338 \u3099 \0
  # # @ @ $ ＃ ＠ _ _ - - ‐ " * = http:// HTTPS://t.co/A1 http www. bit.ly/ .com .js l' L’ qu' dell' d`);
const SPACES = [...'          \n\t\r\u0085\u00a0\u2003\u2028\u3000', '  ', ' '.repeat(17)];
const LANGUAGES = list('en en und qaa fr it ca tr az ru ar ja zh th ko es a-long-one');

function* batches(seed, pieces, languages) {
  const random = seededRandom(SEED + seed);
  const pick = (items) => items[Math.floor(random() * items.length)];
  const text = () => {
    // Few kinds of piece in one text, or nearly every text would need the runtime to fold it.
    const some = Array.from({ length: 2 + random() * 10 }, () => pick(pieces));
    return Array.from({ length: random() ** 2 * 60 }, () => pick(random() < 0.25 ? SPACES : some)).join('');
  };
  for (let done = 0; done < ROUNDS; done += BATCH_ROWS)
    yield Array.from({ length: BATCH_ROWS }, () => [random() < 0.05 ? undefined : text(), pick(languages)]);
}

function expectReference(cut, posts, stopWords?) {
  for (const [row, found] of cut(posts).entries()) {
    const [text = '', language] = posts[row];
    expect(found, JSON.stringify(posts[row])).toEqual(reference(text.toString(), language, stopWords));
  }
}

test.each([[undefined], [[]], [['ferry', '東京', '🏮', 'internationalisations']]])(
  'agrees with the reference in many scripts, with the stop words %j',
  (stopWords) => {
    const cut = cutter({ stopWords });
    for (const posts of batches(stopWords?.length ?? 9, [...SPACED, ...PUNCTUATION, ...OTHERS], LANGUAGES))
      expectReference(cut, posts, stopWords);
  },
  600_000,
);

test('ends words where Intl.Segmenter does, apart from the rules of its own', { timeout: 600_000 }, () => {
  const segmenter = new Intl.Segmenter('en', { granularity: 'word' });
  const cut = cutter({ stopWords: [] });
  // Whether a colon joins letters differs between versions of ICU, and a slash can make a link.
  const pieces = [...SPACED, ...PUNCTUATION.filter((sign) => !':：/'.includes(sign))];
  for (const posts of batches(20, pieces, ['en'])) {
    for (const [row, { words }] of cut(posts, ['words']).entries()) {
      const folded = fold(posts[row]![0] ?? '', 'en');
      // UAX #29 keeps an apostrophe after a Hebrew letter, where Tallybird takes it for a closing quote.
      const segments = Array.from(segmenter.segment(folded), ({ segment }) => segment.replace(/'$/, ''));
      expect(words, folded).toEqual(segments.filter((segment) => /\p{L}/u.test(segment)));
    }
  }
});

test('reads bytes that are not UTF-8 as Node does', () => {
  const random = seededRandom(SEED);
  const bytes = [0x20, 0x41, 0x80, 0x81, 0x89, 0xa0, 0xa9, 0xbf, 0xc1, 0xc3, 0xe0, 0xe3, 0xed, 0xf0, 0xf4, 0xf7, 0xff];
  const text = () => Buffer.from(Array.from({ length: random() * 6 }, () => bytes[Math.floor(random() * 17)]!));
  const cut = cutter();
  const posts = Array.from({ length: 5000 }, () => [Buffer.concat([Buffer.from('É '), text()]), 'en']);
  const plain = posts.map(([text]) => ({ plainPairs: reference(text!.toString(), 'en').plainPairs }));
  // The second time, every character is known.
  for (const _ of [1, 2]) expect(cut(posts, ['plainPairs'])).toEqual(plain);
});

test('folds every character that has another case or form as the runtime does', { timeout: 60_000 }, () => {
  const texts = new Set<string>();
  for (let code = 0x80; code < 0x30000; code++) {
    const character = String.fromCodePoint(code);
    const parts = [...character.normalize('NFD')];
    // One syllable in 27 still has each Korean letter in it.
    if (code >= 0xac00 && code <= 0xd7a3 && code % 27 !== 0) continue;
    if (character.toLowerCase() !== character || parts[0] !== character)
      texts.add(character).add(parts.slice(0, -1).join('').normalize('NFC') + parts.at(-1));
  }
  const posts = [...texts].map((text) => [`a a${text}`, 'en']);
  const plain = posts.map(([text]) => ({ plainPairs: [text!.normalize('NFC').toLowerCase().trim()] }));
  const cut = cutter();
  for (const _ of [1, 2]) expect(cut(posts, ['plainPairs'])).toEqual(plain);
});
