// The lists of stop words are short, and made for written prose. A ranking of single words from posts would still
// begin with "just" and "not", so it leaves these out too. A pair such as "not working" says something, and keeps them.
import { UNDETERMINED } from './language.ts';
import { WordSet } from './word-set.ts';
import { cleanWords, stopWordsFor } from './words.ts';

const LISTS: Record<string, string> = {
  en: `again against ago ain't almost already always anyone anything anyway aren't around away back can't cannot cant
    couldn't didn't didnt does doesn't doesnt doing don't done dont down during either else even ever every everyone
    everything few gets getting go goes going gonna gotta hadn't hasn't haven't having he's here's i'd i'll i'm i've im
    isn't it's its ive just let let's made makes may maybe myself no nor not nothing off oh ok okay once one own really
    rt say says she she's shouldn't so someone something soon that's thats there's they'll they're they've thing things
    though u until upon ur us via wanna wasn't we'll we're we've went weren't what's when whose why will within without
    won't wouldn't yeah yes yet you'd you'll you're you've yours yourself`,
  es: `ahora ahí algo alguien algunos antes aquí así aunque aún cada cómo d después dos e ellas ellos entre era eres es
    esa esas esos esta estaba estamos estar estas este esto estos estoy está están estás fue ha hace hacer han has hay
    he hemos les mas mis mismo mucho nada nuestra nuestro nuestros os otra otras otros pa puede pues q rt sea ser será
    si sido siempre solo somos son soy sólo tan tanto tener tengo tiene tienen toda todas todo todos tu tus unas unos
    va vamos van vez via voy vía x yo`,
  pt: `agora ai ainda algo alguém aqui assim aí bem coisa dá então era essa esse estou faz fazer foi for hj ja já lá mim
    mt n nada nem né pq pra pro q rt sei ser sou só ta tem tenho ter to tudo tá tão tô vai vc vem via vou é`,
  fr: `a alors aussi bien c c'est ca comme d'un d'une encore faire fait faut j j'ai jamais n'est non oui peu peut plus
    qu'elle qu'il qu'on quand quoi rien rt si toujours tous tout toute toutes trop très va via ça être`,
  ja: `ください けれど さんの しかし してる すぎる そして だから だけど だった ちゃう ちゃん ちょっと ってる でした ですが
    という なんか なんて ました ません みたい 中 事 今 何 僕 俺 人 思 方 日 時 気 私 笑 行 見 言`,
};

/** Two hiragana are nearly always a particle, or the ending of a verb. */
const TWO_HIRAGANA = /^[\u3041-\u3096ー]{2}$/;

const sets = new Map<string, WordSet>();

/** With the stop words, so that a word is looked up once. */
function fillersOf(language: string): WordSet {
  // Posts without a language are most often English. Japanese is known by its script, whatever a post says.
  const lists = [LISTS[language === UNDETERMINED ? 'en' : language], language === 'zh' ? '' : LISTS.ja];
  const words = lists.join(' ').trim().split(/\s+/);
  const fillers = new WordSet([...stopWordsFor(language), ...words, ...words.map((word) => word.replace("'", '’'))]);
  sets.set(language, fillers);
  return fillers;
}

/** As `cleanWords`, with an empty string also for each word that says nothing by itself. */
export function tellingWords(text: string, language: string): string[] {
  const words = cleanWords(text, language, sets.get(language) ?? fillersOf(language));
  for (let at = 0; at < words.length; at++)
    if (words[at]!.length === 2 && TWO_HIRAGANA.test(words[at]!)) words[at] = '';
  return words;
}
