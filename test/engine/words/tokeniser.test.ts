import { expect, test } from 'vitest';
import { BatchMemory } from '../../../shared/engine/memory.ts';
import { foldText, Tokeniser } from '../../../shared/engine/words/tokeniser.ts';
import { columnOf, cutter } from './cut.ts';

const cut = cutter();
const cutAll = cutter({ stopWords: [] });

/** A text is first folded by the runtime, and by WebAssembly once its characters are known. Both must agree. */
function one(text, language = 'en', cutBatch = cut) {
  const [first] = cutBatch([[text, language]]);
  expect(cutBatch([[text, language]])).toEqual([first]);
  return first;
}

test.each([
  ['lanterns,ferry quay—lock tide--mill (dock)', 'lanterns ferry quay lock tide mill dock'],
  [
    "can’t node.js Bürger:innen covid-19 well-lit 3.5km 1,5l o'",
    "can't node.js bürger:innen covid-19 well-lit 3.5km 1,5l o",
  ],
  ['$AAPL $5 a$ap _snake_case_ ~~tide~~', '$aapl a ap snake_case tide'],
  ['צה"ל a"b ג׳ון Ինչո՞ւ ՞', 'צה"ל a b ג׳ון ինչո՞ւ'],
  ['\u200eferry\u200e می\u200cروم tide\u200bmill', 'ferry می\u200cروم tide mill'],
  ['ferry❤️❤👍🏽👨‍👩‍👧🇪🇸🇫🇷 a1️⃣', 'ferry ❤ ❤ 👍🏽 👨‍👩‍👧 🇪🇸 🇫🇷 a 1⃣'],
  ['İZMİR LIMAN E\u0301cluse ΟΔΟΣ ΟΔΟΣ’ \u212a’s', "izmir liman écluse οδος οδος k's"],
  ["#ferry ＃quay #tide's 2024 Ⅱ | c# #_", 'c'],
  ["@ferry ＠quay (@_tide's) @a@b.social ❤@lock thanks@dock", '❤ thanks'],
  ['see:HTTPS://a.org/b,c ferryhttp://a.org www.a.org/b awww.ok', 'see ferry awww.ok'],
  [
    'https://a.org/東京 https://a.org/ميناء–b https://t.co/a1東京 https://t.co/a1🏮 https://t.co/、quay',
    '東京 🏮 quay',
  ],
  ['bit.ly/a1 a.org/b node.js/deno a.m/p.m and/or ferry.quay/lock', 'node.js deno a.m p.m and or ferry.quay lock'],
])('%s has the words %s', (text, words) => {
  expect(one(text, 'en', cutAll).words.join(' ')).toBe(words);
});

test.each([
  ['tr', 'LİMANI IŞIK', 'limanı ışık'],
  ['az', 'the IŞIQ', 'ışıq'],
  ['fr', "L’écluse qu'aujourd'hui c'est j'ai l'#quai", "écluse aujourd'hui"],
  ['it', "dell'acqua un'isola", 'acqua isola'],
  ['ca', "l'illa col·legi", 'illa col·legi'],
  ['en', "l'écluse the just don’t", "l'écluse"],
  ['qaa', 'the ferry just', 'ferry'],
  ['es', 'el ferry the', 'ferry the'],
  ['tl', 'ang porto', 'porto'],
  ['no', 'og porto', 'porto'],
  ['pt', 'NÃO porto', 'porto'],
  ['ja', '@ferry東京https://example.org/a?b=c大阪＃花火大会、Lantern祭', '東京 大阪 lantern 祭'],
])('in %s, %s has the words %s', (language, text, words) => {
  expect(one(text, language).words.join(' ')).toBe(words);
});

test.each([
  ['ja', '今日は港の図書館で本を読んだ。', ['今日', '港', '図書館', '本', '読']],
  ['zh', '我们在港口的图书馆看书', ['港口', '图书', '看书']],
  ['th', 'ฉันชอบทะเลและภูเขา', ['ชอบ', 'ทะเล', 'ภูเขา']],
])('%s is cut into words without its stop words, whatever the post says', (language, text, some) => {
  const { words } = one(text, language);
  expect(words.join(' ')).toMatch(new RegExp(some.join('.* ')));
  for (const stop of ['は', 'の', 'を', '的', '在', 'และ', '。']) expect(words).not.toContain(stop);
  expect(one(text, 'und').words).toEqual(words);
});

test.each([
  ['Tea, maps! not working', ['tea maps', 'maps not', 'not working']],
  ['tea #Maps 2024 🏮', ['tea #maps', '#maps 2024', '2024 🏮']],
  ['tea the maps @ferry quay - lock www.a.org dock', []],
  ['東京、大阪の図書館 tea', ['図書館 tea']],
])('%s has the clean pairs %j', (text, pairs) => {
  expect(one(text).cleanPairs).toEqual(pairs);
});

test('plain pairs keep all but case, composition and white space', () => {
  const { plainPairs } = one(' Can’t,\u00a0\n ❤️ I İ E\u0301 ', 'tr');
  expect(plainPairs).toEqual(['can’t, ❤️', '❤️ i', 'i i\u0307', 'i\u0307 é']);
});

test('own stop words replace all lists, and are folded', () => {
  const own = cutter({ stopWords: ['Ferry', 'CAN’T', 'IŞIK', ''] });
  expect(one("the ferry just can't の", 'en', own).words).toEqual(['the', 'just', 'の']);
  expect(one('ışık ve', 'tr', own).words).toEqual(['ve']);
});

test('an empty stop word leaves out nothing', () => {
  const all = Array.from({ length: 20_000 }, (_, index) => `w${index}`);
  expect(cutter({ stopWords: [''] })([[all.join(' '), 'en']], ['words'])[0].words).toEqual(all);
});

test('takes no character from the end of one text and the start of the next, or from beyond Unicode', () => {
  const fresh = cutter();
  fresh([['é', 'en']]);
  const pairsOf = (...texts) => fresh(texts.map((bytes) => [Buffer.from(bytes), 'en']))[0].plainPairs;
  expect(pairsOf([0x61, 0x20, 0xc3], [0xa9])).toEqual(['a \ufffd']);
  for (let last = 0x80; last < 0xc0; last++)
    expect(pairsOf([0x61, 0x20, 0xf4, 0x90, 0x80, last])).toEqual([`a ${'\ufffd'.repeat(4)}`]);
});

test('a long list of stop words that start and end alike leaves out only its own', () => {
  const all = Array.from({ length: 600 }, (_, index) => `lanterns${index}lanterns`);
  const others = Array.from({ length: 5000 }, (_, index) => `ferry${index}`);
  const own = cutter({ stopWords: [...others, ...all.slice(300)] });
  expect(one([...all, ...others].join(' '), 'en', own).words).toEqual(all.slice(0, 300));
});

test.each([
  ['a ', 20_000, 1],
  ['a©', 20_000, 2],
  ['Ⱥ ', 20_000, 1],
  ['東京、', 20_000, 1],
  ['東京', 20_000, 1],
])('%s, %d times over, loses no word', (text, times, each) => {
  const [{ words }] = cutAll([[text.repeat(times), 'en']]);
  expect(words.length).toBe(times * each);
  expect(new Set(words).size).toBe(each);
});

test('cuts a batch for which the memory has to grow', () => {
  const [, last] = cutAll([
    [`${' '.repeat(2 ** 24)}a`, 'en'],
    ['Σ’ 東京', 'tr'],
  ]);
  expect(last).toEqual({ plainPairs: ['σ’ 東京'], cleanPairs: ['σ 東京'], words: ['σ', '東京'] });
});

test('makes each column once, and refuses a text without a language', () => {
  const memory = new BatchMemory();
  const tokens = new Tokeniser(memory).cut(columnOf(memory, ['a b', 'c']), columnOf(memory, ['en']));
  expect(tokens.plainPairs()).toBe(tokens.plainPairs());
  expect(tokens.words).toThrow('row 1 of a batch has a text but no language');
});

test('folds a term as it folds a text', () => {
  expect(foldText('İZMİR’S ❤️ E\ufe0f\u0301 I')).toBe("izmir's ❤ é i");
  expect(foldText('İI', 'tr')).toBe('iı');
});
