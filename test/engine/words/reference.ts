// The rules of docs/jobs.md, written for reading and not for speed. It shares only the lists with the product.
import { elidedArticlesOf, fillersOf, listLanguage, stopWordsOf } from '../../../shared/engine/words/lists.ts';

const pattern = (source, flags = '') => new RegExp(source, `v${flags}`);
const raw = String.raw;

const PICTURE = raw`\p{Extended_Pictographic}`;
const KEYCAP = raw`[0-9#*]\u20e3`;
const SCHEME = 'https?://';
const UNSPACED = raw`[\p{L}&&[\p{sc=Thai}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Han}ーｰﾞﾟ]]`;
const HEBREW = raw`[\p{L}&&\p{sc=Hebrew}]`;
const LETTER = raw`(?:(?!${SCHEME})[\p{L}--${UNSPACED}--${PICTURE}])`;
const DIGIT = raw`(?:(?!${KEYCAP})[\p{Nd}[\p{Alphabetic}--\p{L}--\p{M}--${PICTURE}]])`;
const MARK = raw`[\p{M}--\u20e3]`;
const INVISIBLE = raw`[\p{Cf}--[\u200b\u{e0020}-\u{e007f}]]`;

const between = (side, signs) => `(?<=${side}[${MARK}${INVISIBLE}]*)[${signs}](?=${side})`;
const JOINT = [
  between(LETTER, ".'‘．:：·״׳՞"),
  between(DIGIT, ".'‘．,，;；،"),
  between(HEBREW, '"'),
  between(`(?:${LETTER}|${DIGIT})`, raw`\-‐‑־`),
].join('|');
const wordOf = (body) => raw`(?:(?:${body}|${MARK}|${INVISIBLE}|\p{Pc}|${JOINT})*(?:${body}|${MARK}))`;
const WORD = wordOf(`${LETTER}|${DIGIT}`);
const AFTER_SIGN = raw`(?=${LETTER}|${DIGIT}|${UNSPACED}|\p{Pc})`;
const ONE_EMOJI = raw`(?:${KEYCAP}|${PICTURE})[\p{Emoji_Modifier}\u20e3\u{e0020}-\u{e007f}]*`;
const WIDE_SIGN = raw`[[\u3000-\u{10ffff}]--[\p{Alphabetic}\p{Nd}\p{Pc}${MARK}${INVISIBLE}${UNSPACED}]]`;
const REST_OF_LINK = raw`(?:[\0-\x7f]|(?!${PICTURE}|${WIDE_SIGN}|(?<=[a-z0-9])${UNSPACED}).)*`;

/** The first that fits takes the start of what is left of a token. */
const RULES = Object.entries({
  link: raw`(?:${SCHEME}|www\.)${REST_OF_LINK}`,
  emoji: raw`\p{RI}{1,2}|${ONE_EMOJI}(?:\u200d${ONE_EMOJI})*`,
  word: `(?=${LETTER}|${DIGIT})${WORD}`,
  run: `${UNSPACED}[${UNSPACED}${MARK}]*`,
  hashtag: `#${AFTER_SIGN}${wordOf(`${LETTER}|${DIGIT}|${UNSPACED}`)}`,
  mention: `@${AFTER_SIGN}${WORD}`,
  cashtag: raw`\$(?=${LETTER})${WORD}`,
  sign: '.',
}).map(([kind, source]) => ({ kind, rule: pattern(source, 'ys') }));
const LINK_PATH = pattern(`^${REST_OF_LINK}`, 's');
const STARTS_UNSPACED = pattern(`^${UNSPACED}`);
const KANA = /[ぁ-ゖァ-ヺｦ-ﾝ]/;

const segmenter = new Intl.Segmenter('en', { granularity: 'word' });
const tokensOf = (text) => text.split(/\p{White_Space}/u).filter(Boolean);

export function fold(text, language) {
  return text
    .replace(/\p{Variation_Selector}/gu, '')
    .normalize('NFC')
    .replace(/I/g, ['tr', 'az'].includes(language) ? 'ı' : 'i')
    .toLowerCase()
    .replace(/i\u0307/g, 'i')
    .replace(/’/g, "'");
}

function partsOf(token, articles) {
  const parts: { kind: string; text: string }[] = [];
  for (let at = 0; at < token.length; at += parts.at(-1)!.text.length) {
    for (const { rule } of RULES) rule.lastIndex = at;
    const { kind, rule } = RULES.find(({ rule }) => rule.test(token))!;
    const text = token.slice(at, rule.lastIndex);
    const rest = token.slice(rule.lastIndex);
    const article = articles.find((article) => token.startsWith(`${article}'`, at));
    if (article) parts.push({ kind: 'article', text: `${article}'` });
    else if (kind === 'word' && /\.(?!js$)[a-z]{2,3}$/.test(text) && rest.startsWith('/'))
      parts.push({ kind: 'link', text: text + LINK_PATH.exec(rest)![0] });
    else if (kind === 'cashtag' && parts.at(-1)?.kind === 'word') parts.push({ kind: 'sign', text: '$' });
    else if (kind === 'hashtag' && rest[0] === '#' && STARTS_UNSPACED.test(rest.slice(1))) {
      parts.push({ kind, text });
      at++;
    } else parts.push({ kind, text });
  }
  const words = parts.filter(
    ({ kind }, at) => kind !== 'sign' || parts[at - 1]?.kind === 'run' || STARTS_UNSPACED.test(parts[at + 1]?.text),
  );
  return words.length > 0 ? words : parts;
}

const lists = new Map();
function listsOf(language) {
  const list = listLanguage(language);
  if (!lists.has(list)) lists.set(list, { stops: new Set(stopWordsOf(list)), fillers: new Set(fillersOf(list)) });
  return lists.get(list);
}

const pairsOf = (words) => words.flatMap((word, at) => (word && words[at - 1] ? [`${words[at - 1]} ${word}`] : []));

/** A pair has a space between its words. */
export function reference(text, language, ownStopWords?) {
  const folded = fold(text, language).replace(/＃/g, '#').replace(/＠/g, '@');
  const parts = tokensOf(folded).flatMap((token) => partsOf(token, elidedArticlesOf(language)));
  const runs = parts.flatMap(({ kind, text }) => (kind === 'run' ? text : [])).join('');
  const isJapanese = language === 'ja' || (language !== 'zh' && KANA.test(runs));
  const byScript = listsOf(/\p{sc=Thai}/u.test(runs) ? 'th' : isJapanese ? 'ja' : 'zh');
  const { stops, fillers } = listsOf(language);
  const isStop = (word, isUnspaced?) =>
    ownStopWords
      ? ownStopWords.includes(word)
      : stops.has(word) || (isUnspaced && (byScript.stops.has(word) || /^[ぁ-ゖァ-ヺｦ-ﾝー]$/.test(word)));
  const clean = parts.flatMap(({ kind, text }) => {
    if (kind === 'run')
      return Array.from(segmenter.segment(text), (one) =>
        one.isWordLike && !isStop(one.segment, true) ? one.segment : '',
      );
    return ['word', 'emoji', 'hashtag', 'cashtag'].includes(kind) && !isStop(text) ? text : '';
  });
  const isFiller = (word) => !ownStopWords && (fillers.has(word) || /^[ぁ-ゖー]{2}$/.test(word));
  const isWord = (word) => /^[0-9#*]\u20e3|^(?!#).*[\p{L}\p{Extended_Pictographic}\p{RI}]/u.test(word);
  return {
    plainPairs: pairsOf(tokensOf(text.normalize('NFC').toLowerCase())),
    cleanPairs: pairsOf(clean),
    words: clean.filter((word) => isWord(word) && !isFiller(word)),
  };
}
