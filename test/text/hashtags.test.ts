import fc from 'fast-check';
import { expect, it } from 'vitest';
import { findHashtags } from '../../shared/text/hashtags.ts';

it.each([
  ['#Ferry, (#ferry) and ＃港', ['ferry', 'ferry', '港']],
  ['#हिन्दी #น้ำท่วม', ['हिन्दी', 'น้ำท่วม']],
  ['#Cafe\u0301 #col·lecció #می\u200cروم', ['café', 'col·lecció', 'می\u200cروم']],
  ['#2024 #_ #4you', ['4you']],
  ['word#tag &#x41; #a#b #http://a.example', []],
  ['☀\ufe0f#sun #\ufe0f\u20e3', ['sun']],
  ['https://a.example/#top harbour.example/a?b=#c and/#this', ['this']],
  ['#İzmir #İZMİR', ['izmir', 'izmir']],
  ['#港口灯会#今晚去#渡轮，你好#吧 #NBA#今晚 #iPhone#', ['港口灯会', '渡轮，你好', 'nba', 'iphone']],
  ['#港の船#渡し C#和F# https://a.example/#b# #1# so...#late#', []],
  ['看#Harbour Lights 灯会#了，#iPhone 15# 不错 #渡轮', ['harbour lights 灯会', 'iphone 15', '渡轮']],
  ['#港口 今晚 #灯会 我在学C#', ['港口', '灯会']],
  ['#港口 很美。今晚#灯会 #渡轮 坐#NBA', ['港口', '渡轮']],
  ['#late again, flight# 12', ['late']],
  ['#constructor #__proto__', ['constructor', '__proto__']],
])('finds the hashtags of %j', (text, tags) => {
  expect(findHashtags(text)).toEqual(tags);
});

it('finds the same word by word as in the whole text', () => {
  const parts = fc.constantFrom(...'##  \naZ1_.:,/&é"'.split(''), 'http://', 'a.example/', '\ufe0f', '\u0301');
  // A wide sign makes the rules run over the whole text.
  const property = fc.property(fc.string({ unit: parts }), (text) => {
    expect(findHashtags(text)).toEqual(findHashtags(`${text} ＃`));
  });
  fc.assert(property, { seed: 3, numRuns: 3000 });
});
