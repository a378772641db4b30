import { STOP_WORD_LISTS } from '../../text/language-names.generated.ts';
import { foldText } from './folding.ts';

/**
 * The lists of stop words are short, and made for written prose. A ranking of single words from posts would still
 * begin with "just" and "not", so it leaves these out too. A pair such as "not working" says something, and keeps them.
 */
const FILLERS: Record<string, string> = {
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
  fr: `a alors aussi bien ca comme encore fait faut jamais non oui peu peut plus quand quoi rien rt si toujours tous
    tout toute toutes trop très va via ça`,
  ja: `ください けれど さんの しかし してる すぎる そして だから だけど だった ちゃう ちゃん ちょっと ってる でした ですが
    という なんか なんて ました ません みたい 中 事 今 何 僕 俺 人 思 方 日 時 気 私 笑 行 見 言`,
};

/** With the pronouns and conjunctions that lose their vowel in the same way. */
const ELIDED_ARTICLES: Record<string, string> = {
  fr: 'c d j jusqu l lorsqu m n puisqu qu quoiqu s t',
  it: 'agl all c coll d dagl dall degl dell gl l m negl nell quell quest s sugl sull t un v',
  ca: 'd l m n s t',
};

const listed = (list = ''): string[] => list.match(/\S+/g) ?? [];

/** The language whose lists a post takes. Posts in no known language are most often English. */
export function listLanguage(language: string): string {
  return STOP_WORD_LISTS.has(language) ? language : 'en';
}

// These take a `listLanguage`, and give folded words.

export function stopWordsOf(language: string): string[] {
  return foldText(STOP_WORD_LISTS.get(language)!(), language).split('\n');
}

export function fillersOf(language: string): string[] {
  // Japanese is known by its script, whatever a post says.
  return [...listed(FILLERS[language]), ...listed(language === 'zh' ? '' : FILLERS.ja)];
}

export function elidedArticlesOf(language: string): string[] {
  return listed(ELIDED_ARTICLES[language]);
}
