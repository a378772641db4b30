import fc from 'fast-check';
import { expect, test } from 'vitest';
import { asRequested } from '../../../shared/jobs/asked.ts';
import { terms } from '../../../shared/jobs/terms.ts';
import { timeline } from '../../../shared/jobs/timeline.ts';
import { words } from '../../../shared/jobs/words.ts';
import { LeadingRows, withLeading } from '../../../shared/results/report/leading-rows.ts';
import { reportView } from '../../../shared/results/report/view.ts';
import { summary } from './summaries.ts';

function keeper(job, request, limits?) {
  return new LeadingRows(asRequested(job, request), request.by, limits);
}

function viewOf(job, request, rows: Iterable<never>) {
  const kept = keeper(job, request);
  for (const row of rows) kept.add([row]);
  const leading = kept.whole();
  const head = summary({ request, stats: { timelineUnit: request.by } });
  return { rows: leading.rows.length, view: reportView(withLeading(head, { [job.name]: leading })) };
}

function* generated(length, rowAt) {
  for (let index = 0; index < length; index++) yield { language: 'all', ...rowAt(index) } as never;
}
const minute = (index) => `${new Date(Date.UTC(2024, 0, 1, 0, index)).toISOString().slice(0, 16)}+00:00`;

test('of very many groups the largest are kept, wherever they come, and the others are counted', () => {
  const rows = generated(100_000, (index) => ({ group: `g${index}`, word: 'owl', count: (index * 7919) % 100_000 }));
  const { rows: kept, view } = viewOf(words, { group: 'user' }, rows);
  const [{ panels, notes }] = view.sections;
  expect(kept).toBe(300);
  expect(panels.map(({ bars }) => bars[0].count)).toEqual(Array.from({ length: 300 }, (_, place) => 99_999 - place));
  expect(notes).toContain('99,700 more groups can be found in the CSV files of --out.');
});

test('groups with long results are bounded by their rows, and each says where it stops', () => {
  const rowAt = (index) => ({
    group: `g${Math.floor(index / 5001)}`,
    period: minute(index % 5001),
    word: 'a',
    count: 1,
  });
  const kept = keeper(words, { group: 'user', by: 'minute' });
  kept.add([...generated(14 * 5001, rowAt)]);
  const { rows, omittedLanes } = kept.whole();
  expect([rows.length, omittedLanes]).toEqual([60_000, 2]);
});

test('a language is never left out for being small', () => {
  const languages = Array.from({ length: 400 }, (_, index) => `l${index}`);
  const kept = keeper(words, { languages });
  kept.add(languages.map((language) => ({ language, word: 'owl', count: 1 })));
  expect(kept.whole().rows).toHaveLength(400);
});

test('where pairs of language and group were left out, they are not called groups', () => {
  const rowAt = (index) => ({ language: index < 200 ? 'en' : 'es', group: `g${index % 200}`, word: 'a', count: 1 });
  const { view } = viewOf(words, { group: 'user', languages: ['en', 'es'] }, generated(400, rowAt));
  expect(view.sections[0].notes).toContain(
    '100 smaller pairs of language and group can be found in the CSV files of --out.',
  );
});

test.each([
  [20_000, 20_000, 'Busiest minute: Mon 1 Jan 2024, 01:40, with 500 posts.'],
  [20_001, 334, 'Busiest hour: Mon 1 Jan 2024, 01:00, with 559 posts.'],
  [90_000, 1500, 'Busiest hour: Mon 1 Jan 2024, 01:00, with 559 posts.'],
])('a timeline of %i minutes keeps %i rows and every post', (minutes, expectedRows, peak) => {
  const rows = generated(minutes, (index) => ({ period: minute(index), count: index === 100 ? 500 : 1 }));
  const { rows: kept, view } = viewOf(timeline, { by: 'minute' }, rows);
  const [chart] = view.timelines.charts;
  expect([kept, chart.columns.reduce((sum, { count }) => sum + count, 0)]).toEqual([expectedRows, minutes + 499]);
  expect([chart.peak.text, ...chart.notes]).toContain(peak);
});

test('the share of periods that were added up is that of their sums', () => {
  const kept = keeper(terms, { by: 'minute', track: ['owl'] });
  const figures = (index) =>
    index % 60 === 0 ? { count: 1, posts: 41, share: 0.0244 } : { count: 1, posts: 1, share: 1 };
  kept.add([...generated(20_040, (index) => ({ period: minute(index), term: 'owl', ...figures(index) }))]);
  expect(kept.whole().rows[0]).toMatchObject({ period: minute(0), count: 60, posts: 100, share: 0.6 });
});

test('stretches that are kept apart and then joined give what one pass gives', () => {
  const lengths = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1, maxLength: 60, size: 'max' });
  const agrees = (rowsOfGroups, cuts) => {
    const rows = rowsOfGroups.flatMap((length, group) => [
      ...generated(length, (at) => ({
        group: `g${group}`,
        period: minute(at >> 2),
        word: `w${at}`,
        count: 1 + (group % 3),
      })),
    ]);
    const make = () => keeper(words, { group: 'user', by: 'minute' }, { rowsPerRanking: 3, rowsPerLane: 5 });
    const [single, joined] = [make(), make()];
    single.add(rows);
    const ends = [...cuts.map((cut) => cut % rows.length).sort((a, b) => a - b), rows.length];
    for (const [index, end] of ends.entries()) {
      const stretch = make();
      stretch.add(rows.slice(ends[index - 1] ?? 0, end));
      joined.join(JSON.parse(JSON.stringify(stretch.part())));
    }
    expect(joined.whole()).toEqual(single.whole());
  };
  fc.assert(fc.property(lengths, fc.array(fc.nat(600), { maxLength: 6 }), agrees), { seed: 3, numRuns: 300 });
});
