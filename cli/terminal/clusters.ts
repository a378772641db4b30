import { clustersOf } from '../../shared/results/report/clusters.ts';
import type { Ranking } from '../../shared/results/report/rankings.ts';
import type { SummaryHead } from '../../shared/results/summary.ts';
import { heading, INDENT, prose } from './layout.ts';
import { styled } from './text.ts';

const MAX_CLUSTERS = 100;

function fromHere(location: string): string {
  const here = `${process.cwd()}/`;
  return (location.startsWith(here) ? location.slice(here.length) : location) || '.';
}

/** A paragraph for each cluster. Its command stays on one line, so that it can be copied. */
export function clusterLines(ranking: Ranking, summary: SummaryHead, width: number): string[][] {
  const { title, notes, clusters } = clustersOf(ranking, summary, MAX_CLUSTERS, fromHere);
  const paragraphs = clusters.map(({ title, members, things, from, to, advice, command }) => [
    ...heading(title, width),
    ...prose([members, `From ${from} to ${to}, they shared, for example:`], width, INDENT),
    ...prose(things, width, INDENT + INDENT),
    ...prose([advice], width, INDENT).map((line) => styled('dim', line)),
    ...(command ? [INDENT + INDENT + command] : []),
  ]);
  return [[styled('bold', title), ...prose(notes, width)], ...paragraphs];
}
