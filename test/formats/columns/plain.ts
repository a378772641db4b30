// What the tests of plain posts share: the comparison with posts that are read one at a time, and odd values.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, vi } from 'vitest';
import { RecordCounter } from '../../../shared/batch/stages/record-counter.ts';
import { runEngine } from '../../support/engine.ts';
import { tempFolder } from '../../support/files.ts';

// `npm run fuzz` raises these.
export const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 3000) / 100;
export const SEED = Number(process.env.FUZZ_SEED ?? 1);
export const JOBS =
  'bigrams retweets hashtags users languages timeline words mentions domains links posts rising'.split(' ');

/** Runs a request with plain posts and without, and gives how many there were. */
export async function plainPostsIn(files, request) {
  const asked = { jobs: JOBS, top: 'all', ...request, input: [tempFolder(files)] };
  async function outcome() {
    const output = asked.jobs.includes('filter') ? tempFolder() : undefined;
    const { results, stats, warnings, inputs, outputs } = await runEngine({ ...asked, output });
    const lines = outputs
      .filter((name) => name.endsWith('.jsonl'))
      .map((name) => readFileSync(join(output, name), 'utf8').split('\n'));
    return { results, stats: { ...stats, seconds: 0 }, warnings, inputs, lines };
  }
  onTestFinished(() => void vi.restoreAllMocks());
  let taken = 0;
  const { countPlain } = RecordCounter.prototype;
  vi.spyOn(RecordCounter.prototype, 'countPlain').mockImplementation(function (posts) {
    taken += posts.count;
    countPlain.call(this, posts);
  });
  const together = await outcome().catch(String);
  vi.spyOn(RecordCounter.prototype, 'plainParts', 'get').mockReturnValue(undefined);
  expect(together).toEqual(await outcome().catch(String));
  vi.restoreAllMocks();
  return taken;
}

const mostly = (usual, ...odd) => fc.oneof({ weight: 12, arbitrary: usual }, fc.constantFrom(...odd));
const PIECES = [
  ...'#Tide #tide, #1 #é ＃港 @Ada @ada: ＠bo a@b.io https://a.io/X?utm_id=1 www.b.org/ ferry the &amp; &lt;3 &#35;x & <b>'.split(
    ' ',
  ),
  ...[
    '\\n',
    '"',
    ',',
    '\t',
    '\n',
    '\r\n',
    '  ',
    '😀',
    'RT @Bo: ',
    '#',
    '@',
    `#${'long'.repeat(8)}`,
    `@${'a'.repeat(33)}`,
  ],
];
export const NAMES = [
  '',
  ' ada',
  'ada ',
  '@ada',
  '[deleted]',
  'None',
  'NA',
  'Åsa',
  'a"b',
  'a\\b',
  'n'.repeat(101),
  'two words',
];
export const IDS = [...NAMES, '5.7E+17', '12.0', "'12", 'abcde', '-1'];
export const CELLS = {
  id: mostly(fc.integer({ min: 1, max: 150 }).map(String), ...IDS),
  user_id: mostly(fc.constantFrom('7', '8', 'Owl_a', 'owl_A'), ...IDS),
  screen_name: mostly(fc.constantFrom('Ada', 'ada', 'Bo', 'cy'), ...NAMES),
  lang: mostly(fc.constantFrom('en', 'es', 'und'), '', 'nan', 'iw', 'in', 'EN', 'pt-BR', 'French', 'e', 'engl'),
  created_at: mostly(
    fc.constantFrom('2024-03-01 10:00:00', '2024-03-02T09:30:00Z', 'Sun Mar 03 19:35:52 +0000 2024'),
    ...['', '1709287200', '1999-01-01 00:00:00', '2024-02-30 10:00:00', 'soon'],
  ),
  text: mostly(
    fc.array(fc.constantFrom(...PIECES), { maxLength: 5 }).map((pieces) => pieces.join(' ')),
    ...['', 'caf<U+00E9>', 'RT @Bo: hello #tide', 'word '.repeat(4000)],
  ),
};
const quoted = (cell, delimiter) =>
  /["\n\r]/.test(cell) || cell.includes(delimiter) ? `"${cell.replaceAll('"', '""')}"` : cell;

export function tableOf(names, rows, delimiter = ',') {
  const lines = [names, ...rows.map((row) => names.map((name) => row[name]))];
  return lines.map((cells) => `${cells.map((cell) => quoted(cell, delimiter)).join(delimiter)}\r\n`).join('');
}

export const MOODS = [
  '',
  ' calm\u3000',
  'a "b",\r\nc',
  'a\\b',
  'NA',
  '-3',
  '007',
  '1e3',
  '9'.repeat(17),
  'é'.repeat(251),
];
const usualRequests = fc.constantFrom(
  ...[{}, {}, { languages: ['en', 'he'] }, { from: '2024-03-02' }, { count: 'accounts' }, { by: 'day' }],
  ...[{ classicText: true }, { includeRetweets: true, clean: true }, { user: ['ada'] }, { match: ['ferry'] }],
  ...[{ inputTimezone: 'Asia/Tokyo' }, { unique: true }, { where: ['user=bo'] }],
);
const ownRequests = fc.constantFrom(
  ...[{ where: ['mood>7'] }, { where: ['mood=calm,'], languages: ['en'] }, { group: 'mood' }, { count: 'mood' }],
  ...[{ rank: ['mood', '.text'], group: '.mood' }, { rank: ['mood.level'] }, { group: 'likes' }, { group: 'moods' }],
);
export const requests = fc.oneof(usualRequests, ownRequests);
