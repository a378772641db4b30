import { expect, test } from 'vitest';
import { cleanWords } from '../../shared/text/words.ts';

const words = (text, language) => cleanWords(text, language).filter(Boolean);

test.each([
  ['ja', '今日は港の図書館で本を読んだ。', ['今日', '港', '図書館', '本', '読']],
  ['zh', '我们在港口的图书馆看书', ['港口', '图书', '看书']],
  ['th', 'ฉันชอบทะเลและภูเขา', ['ชอบ', 'ทะเล', 'ภูเขา']],
])('%s is cut into words, without its stop words', (language, text, some) => {
  const found = words(text, language);
  expect(found.join(' ')).toMatch(new RegExp(some.join('.* ')));
  for (const stop of ['は', 'の', 'を', '的', '在', 'และ', '。']) expect(found).not.toContain(stop);
  expect(words(text, 'und')).toEqual(found);
});

test('without spaces around them, a hashtag stays whole and links and mentions are left out', () => {
  expect(words('@ferry東京https://example.org/a?b=c大阪＃花火大会、Lantern祭', 'ja')).toEqual([
    '東京',
    '大阪',
    '#花火大会',
    'lantern',
    '祭',
  ]);
});

test('what is left out keeps its neighbours apart', () => {
  expect(cleanWords('東京の図書館', 'ja')).toEqual(['東京', '', '図書館']);
  expect(cleanWords('tea @ferry Maps!', 'en')).toEqual(['tea', '', 'maps']);
});

test('a very long text without spaces loses no word', () => {
  expect(words('東京、'.repeat(20_000), 'ja')).toEqual(Array(20_000).fill('東京'));
});

test.each([
  ['tl', 'ang'],
  ['no', 'og'],
  ['pt', 'não'],
])('%s has stop words', (language, word) => {
  expect(words(`${word} porto`, language)).toEqual(['porto']);
});

test('cuts tokens that stand side by side as it cuts each alone', () => {
  const tokens = ['東京の図書館', '\u3099東', '#東京', '京都', '@a図書館', '図書館。'.repeat(70), 'tea'];
  for (const first of tokens)
    for (const second of tokens)
      expect(cleanWords(`${first} ${second}`, 'ja')).toEqual([...cleanWords(first, 'ja'), ...cleanWords(second, 'ja')]);
});

test('takes one last mark off a word, but sees a link in www.', () => {
  expect(cleanWords('tea. чай! www. ! tea..', 'en')).toEqual(['tea', 'чай', '', '', 'tea']);
});
