// npm run bench -- languages FILE…
// Scores --detect-language against the languages that the posts' own platform gave them.
import { createReadStream } from 'node:fs';
import { type InputSink, readInput } from '../shared/input/read.ts';
import { loadLanguageDetector } from '../shared/text/detect-language.ts';
import { languageName, UNDETERMINED } from '../shared/text/language.ts';
import { formatCount, MIB } from '../shared/text/quantities.ts';

const LISTED_LANGUAGES = 12;
const TIMED_PASSES = 3;

/** Each distinct text with its label, so that a much retweeted post counts once. */
async function labelledTexts(files: readonly string[]): Promise<Map<string, string>> {
  const labels = new Map<string, string>();
  const sink: InputSink = {
    begin: (_, kind) => kind === 'post',
    record(post) {
      // Twitter's codes of three letters are for posts without words.
      if (post.kind === 'post' && post.language.length === 2) labels.set(post.text, post.language);
    },
    skip() {},
    warn() {},
    passOver: console.warn,
    async drain() {},
  };
  for (const file of files) await readInput(file, createReadStream(file), {}, sink);
  return labels;
}

const labels = await labelledTexts(process.argv.slice(2));
if (labels.size === 0) throw new Error('name some files of posts that have languages');

const [startedMs, memoryBefore] = [performance.now(), process.memoryUsage.rss()];
const detect = await loadLanguageDetector();
const [loadMs, loadBytes] = [performance.now() - startedMs, process.memoryUsage.rss() - memoryBefore];
const guesses = [...labels].map(([text, label]) => ({ label, guess: detect(text) }));

function printScore(name: string, isIn: (language: string) => boolean): void {
  const labelled = guesses.filter(({ label }) => isIn(label));
  const right = labelled.filter(({ label, guess }) => label === guess).length;
  const given = guesses.filter(({ guess }) => isIn(guess)).length;
  const cells = [formatCount(labelled.length), (right / given).toFixed(3), (right / labelled.length).toFixed(3)];
  console.log(name.padEnd(14) + cells.map((cell) => cell.padStart(11)).join(''));
}

const counts = new Map<string, number>();
for (const { label } of guesses) counts.set(label, (counts.get(label) ?? 0) + 1);
console.log('language            texts  precision     recall');
printScore('all', (language) => language !== UNDETERMINED);
for (const [code] of [...counts].sort(([, a], [, b]) => b - a).slice(0, LISTED_LANGUAGES))
  printScore(languageName(code), (language) => language === code);
console.log(`left without a language: ${formatCount(guesses.filter(({ guess }) => guess === UNDETERMINED).length)}`);

const timedFromMs = performance.now();
for (let pass = 0; pass < TIMED_PASSES; pass++) for (const text of labels.keys()) detect(text);
const perSecond = Math.round((TIMED_PASSES * labels.size * 1000) / (performance.now() - timedFromMs));
console.log(`${formatCount(perSecond)} texts a second on one core`);
console.log(`loading took ${Math.round(loadMs)} ms and ${Math.round(loadBytes / MIB)} MiB`);
