import { expect, test } from 'vitest';
import { entityFinder } from '../../../shared/jobs/entities/finder.ts';
import { dictionaryEntry } from '../../support/news.ts';

const find = entityFinder([], {});

// The name in brackets is the one that is judged. "Zubaq" is in no list, so only its context can speak for it.
const CASES = {
  PERSON: [
    'They met [Ann Zubaq] there.',
    'They met Senator [Zubaq] there.',
    'It is over, [Zubaq] said.',
    'It is for the poet [Zubaq] to say.',
    'It was [Zubaq], 34, of the village.',
    'Lo dice el alcalde de la villa, [Zubaq Cuesta Arriba], en una nota.',
    '[Zubaq] marcó el gol de la tarde.',
    'Il parle avec le peintre [Zubaq] dans la rue.',
  ],
  LOCATION: [
    'They like [Norway] and its boats.',
    'It is the town of [Zubaq] that they like.',
    'They live in [Zubaq] with the cat.',
    'They sail on [Lake Zubaq] in the spring.',
    'Es la localidad noruega de [Zubaq] y su puerto.',
    'Es la selva del [Amazonas] y su gente.',
    'Ana Zubaq ([NOR]) gana la etapa.',
    'They like Norway, [Zubaq] and the sea.',
  ],
  ORGANIZATION: [
    'They sued [Zubaq Airlines] for it.',
    'It is the [Bank of Zubaq] that lends.',
    '[Zubaq] says it will close the plant.',
    "It runs on [Zubaq]'s new phone.",
    'The index rose, but [Zubaq] fell 3% on the day.',
    'Se lo dijo a [Zubaq] el lunes por la tarde.',
    'Es el gol que el [Valencia] necesita.',
    'He scored a goal against [Southampton] that day.',
    'It is the Zubaq Trade Board ([ZTB]) that rules.',
  ],
  OTHER: [
    'It is all about [Zubaq] now.',
    'They won the [Zubaq Cup] again.',
    'They speak [Danish] at home.',
    'They saw "A Very [Brady Evening]" at the weekend.',
    'They flew on [Apollo] 9 to the stars.',
    'It is the quill trade index ([QTI]) that counts.',
    'They said [Zubaq] had closed the plant.',
    'Es lo que el titular de [Zubaq] dijo ayer.',
  ],
};

test.each(Object.entries(CASES).flatMap(([kind, texts]) => texts.map((text) => [kind, text])))(
  '%s: %s',
  (kind, marked) => {
    const [start, end] = [marked.indexOf('['), marked.indexOf(']') - 1];
    expect(find(marked.replace(/[[\]]/g, '')).mentions).toContainEqual(expect.objectContaining({ start, end, kind }));
  },
);

test.each([
  ['Organisation', 'ORGANIZATION'],
  ['EVENT', 'OTHER'],
])("a dictionary's category %s overrules the evidence, as %s", (category, kind) => {
  const { mentions } = entityFinder([dictionaryEntry('Zubaq', ['Zubaq'], category)], {})('They met Dr. Zubaq.');
  expect(mentions).toMatchObject([{ kind }]);
});

test.each([
  ['German', 'Der Zug ist nicht mit dem Boot nach Berlin gefahren.'],
  ['Italian', 'Il sindaco di Roma non è anche il capo della polizia.'],
  ['a script without capitals', '東京で新しい橋が開通し、多くの人が集まりました。'],
  ['a script without capitals', 'افتتح جسر جديد في القاهرة اليوم'],
  ['an alphabet other than the Latin one', 'В Москве открыли новый мост через реку.'],
])('a text in %s gets a warning', (language, text) => {
  expect(find(text).warning).toContain(`in ${language}`);
});

test.each([
  'The Berlin paper Die Welt quoted Ursula von der Leyen on the day of the vote.',
  'El puente de Tokio (東京) se abre con una fiesta.',
  'O governo de Lisboa não foi à festa.',
  'Il est dans la rue avec un ami.',
])('%j gets no warning', (text) => {
  expect(find(text).warning).toBeUndefined();
});
