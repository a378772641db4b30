// How the live page and the terminal name the jobs' rows and a window's alerts.
import type { Row } from '../../shared/jobs/job.ts';
import { JOBS } from '../../shared/jobs/registry.ts';
import type { Bar } from '../../shared/results/report/figures.ts';
import { groupsIn, type StreamWindow } from '../../shared/stream/window.ts';
import { ALL_LANGUAGES, languageName } from '../../shared/text/language.ts';
import { capitalised } from '../../shared/text/phrases.ts';
import { formatCount, plural } from '../../shared/text/quantities.ts';

export interface ShownRanking {
  title: string;
  /** The name of the rows' number. */
  unit: string;
  bars: Bar[];
}

export interface ShownAlert {
  label: string;
  /** A hashtag's uses, or its score if it is rising. */
  count: number;
}

const RANKED_BY = ['score', 'accounts', 'count'];

function groupName(column: string, value: unknown): string[] {
  if (column === 'language') return value === ALL_LANGUAGES ? [] : [languageName(String(value))];
  return [String(value) || '(none)'];
}

/** One for each group of each job. A stored window may be of a job that is not known here, so its rows are enough. */
export function rankingsIn(window: StreamWindow): ShownRanking[] {
  return Object.keys(window.results ?? {}).flatMap((name) => {
    const { title = capitalised(name), shown } = JOBS.find((job) => job.name === name) ?? {};
    const grouping = window.groupedBy?.[name] ?? [];
    const groups = groupsIn(window, name);
    if (groups.length === 0) return { title, unit: 'count', bars: [] };
    return groups.map(({ names, rows }) => {
      const unit = RANKED_BY.find((column) => typeof rows[0]![column] === 'number') ?? 'count';
      const wordsOf = (row: Row) =>
        Object.entries(row).flatMap(([column, value]) =>
          typeof value === 'string' && !grouping.includes(column) ? value : [],
        );
      const labelOf = (row: Row) => shown?.label?.(row) ?? (shown?.quote ? String(row.text) : wordsOf(row).join(' '));
      const within = names.flatMap((value, index) => groupName(grouping[index]!, value)).join(', ');
      return {
        title: within ? `${title}: ${within}` : title,
        unit,
        bars: rows.map((row) => ({ label: labelOf(row), count: Math.round(Number(row[unit])) })),
      };
    });
  });
}

export function alertsIn({ alerts, risingAlerts = [], groupedBy }: StreamWindow): ShownAlert[] {
  const rises = risingAlerts.map((row: Row) => {
    const within = (groupedBy?.rising ?? []).flatMap((column) => groupName(column, row[column])).join(', ');
    return { label: `#${row.hashtag} rising${within && ` in ${within}`}`, count: Math.round(Number(row.score)) };
  });
  return [...alerts.map(({ hashtag, count }) => ({ label: `#${hashtag}`, count })), ...rises];
}

/** What must be said of results that lack some of the window's posts. */
export function unrankedNote({ unranked, posts }: Pick<StreamWindow, 'unranked' | 'posts'>): string | undefined {
  if (!unranked) return undefined;
  return `The jobs' rankings lack ${formatCount(unranked)} of the ${plural(posts, 'post')}, which came before these jobs were asked for.`;
}
