import { tellingWords } from '../text/filler-words.ts';
import { keysJob } from './keys-job.ts';

export type WordRow = { language: string; word: string; count: number };

let letterOrPicture: RegExp | undefined;

/** False for hashtags, which have their own ranking, and for numbers and bare signs such as `$5` and `|`. */
function isWord(word: string): boolean {
  const first = word.charAt(0);
  if (first >= 'a' && first <= 'z') return true;
  if (first === '' || first === '#') return false;
  letterOrPicture ??= /[\p{L}\p{Extended_Pictographic}\p{Regional_Indicator}]/u;
  return letterOrPicture.test(word);
}

export const words = keysJob<WordRow>({
  name: 'words',
  title: 'Words',
  description: 'the most used words, without stop words, hashtags and numbers',
  shown: {
    place: 20,
    unit: 'uses',
    about: ({ includeRetweets }) => `In ${includeRetweets ? 'all' : 'original'} posts, without stop words.`,
  },
  columns: ['word'],
  keys: (post, options) =>
    post.isRetweet && !options.includeRetweets ? [] : tellingWords(post.text, post.language).filter(isWord),
  whyEmpty: ({ includeRetweets }) =>
    includeRetweets
      ? 'no post has a word that is not a stop word'
      : 'no original post has a word that is not a stop word; --include-retweets counts retweets too',
});
