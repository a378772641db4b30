import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { articleLines } from '../shared/formats/news/saved-articles.ts';
import { entityFinder } from '../shared/jobs/entities/finder.ts';
import { judgeLanguage } from '../shared/jobs/entities/language.ts';
import type { Kind } from '../shared/jobs/entities/mention.ts';
import { HEURISTIC_NAMES } from '../shared/jobs/news-options.ts';
import { formatCount } from '../shared/text/quantities.ts';
import { label, parseConll, score } from './conll.ts';

type Check = (isMet: boolean, target: string) => void;

const KINDS: Kind[] = ['PERSON', 'LOCATION', 'ORGANIZATION'];
const TARGET = { precision: 0.8, recall: 0.65, frenchF1: 0.82, sentencesPerSecond: 20_000 };
const TIMED_SENTENCES = 200_000;
const SENTENCES_PER_ARTICLE = 4;
const MINUTE_MS = 60_000;

function printRow(name: string, { precision, recall, f1 }: ReturnType<typeof score>): void {
  console.log(name.padEnd(38) + [precision, recall, f1].map((value) => value.toFixed(3).padEnd(11)).join(''));
}

/** Scores a file with no dictionary. The rules were developed on the first three quarters, so the last is scored apart. */
export function printScores(file: string, check: Check): void {
  const sentences = parseConll(readFileSync(file, 'utf8'));
  const heldOut = sentences.slice(Math.floor((sentences.length * 3) / 4));
  console.log(`${basename(file)}: ${formatCount(sentences.length)} sentences, exact spans, no dictionary`);
  console.log(`${''.padEnd(38)}precision  recall     F1`);
  for (const heuristic of HEURISTIC_NAMES)
    printRow(`${heuristic}: spans`, score(label(entityFinder([], { heuristic }), sentences), sentences));
  const find = entityFinder([], {});
  const all = label(find, sentences);
  const [allSpans, allKinds] = [score(all, sentences), score(all, sentences, KINDS)];
  printRow('names: three kinds', allKinds);
  for (const kind of KINDS) printRow(`names: ${kind}`, score(all, sentences, [kind]));

  const found = label(find, heldOut);
  const [spans, kinds] = [score(found, heldOut), score(found, heldOut, KINDS)];
  printRow('names, last quarter: spans', spans);
  printRow('names, last quarter: three kinds', kinds);

  const frenchCount = sentences.filter(({ text }) => judgeLanguage(text).language === 'fr').length;
  if (frenchCount > sentences.length / 2)
    check(Math.min(allSpans.f1, spans.f1) >= TARGET.frenchF1, `a span F1 of ${TARGET.frenchF1}`);
  else {
    const isMet = [allKinds, kinds].every(
      ({ precision, recall }) => precision >= TARGET.precision && recall >= TARGET.recall,
    );
    check(isMet, `precision ${TARGET.precision} and recall ${TARGET.recall} over the three kinds`);
  }
}

/** Times a whole run with `--by day` and one worker, over articles that are made of the files' sentences. */
export async function measureSpeed(files: readonly string[], scratch: string, check: Check): Promise<void> {
  const texts = files.flatMap((file) => parseConll(readFileSync(file, 'utf8'))).map(({ text }) => text);
  const articles = Array.from({ length: TIMED_SENTENCES / SENTENCES_PER_ARTICLE }, (_, index) => {
    const [title = '', ...rest] = Array.from(
      { length: SENTENCES_PER_ARTICLE },
      (_, line) => texts[(index * SENTENCES_PER_ARTICLE + line) % texts.length]!,
    );
    const date = new Date(Date.UTC(2026, 0, 1) + index * MINUTE_MS).toUTCString();
    return { feed: 'bench', title, description: rest.join(' '), date, link: '' };
  });
  const input = join(scratch, 'articles.jsonl');
  writeFileSync(input, articleLines(articles));
  const startedMs = performance.now();
  execFileSync(process.execPath, ['dist/cli.cjs', 'run', input, '--by', 'day', '--workers', '1', '--json']);
  const rate = Math.round(TIMED_SENTENCES / ((performance.now() - startedMs) / 1000));
  console.log(`${formatCount(TIMED_SENTENCES)} sentences ranked by day: ${formatCount(rate)} a second`);
  check(rate >= TARGET.sentencesPerSecond, `${formatCount(TARGET.sentencesPerSecond)} sentences a second`);
}
