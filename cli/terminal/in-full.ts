import type { ValidRequest } from '../../shared/request.ts';
import { isOverTime } from '../../shared/results/report/folding.ts';
import {
  type Family,
  familiesOf,
  isGrouped,
  joinedTitles,
  largestGroups,
  neighbourColumn,
} from '../../shared/results/report/groups.ts';
import type { Ranking } from '../../shared/results/report/rankings.ts';
import { presentationOf, type Quote } from '../../shared/results/report/wording.ts';
import { largest } from '../../shared/text/collections.ts';
import { gridOf, heading, INDENT, prose, shownWidth, sideBySide } from './layout.ts';
import { tableLines } from './ranking-table.ts';
import { styled } from './text.ts';

const MAX_GROUPS = 12;

function quoteLines({ source, amount, text }: Quote, width: number): string[] {
  return [
    ...prose([[source, amount].filter(Boolean).join(' · ')], width, INDENT).map((line) => styled('dim', line)),
    ...prose([text.replace(/\s+/g, ' ').trim()], width, INDENT + INDENT),
  ];
}

/** As many to a row as fit without being cut. */
function besideEachOther(tables: readonly string[][], width: number): string[][] {
  const { perRow, blockWidth } = gridOf(width, largest(tables.flat().map(shownWidth)));
  return Array.from({ length: Math.ceil(tables.length / perRow) }, (_, row) =>
    sideBySide(tables.slice(row * perRow, (row + 1) * perRow), blockWidth),
  );
}

/** One job with every row and column, as paragraphs of lines. */
export function inFull(whole: Ranking, request: ValidRequest, width: number): string[][] {
  const { title, whyEmpty, countedUnit, shown } = whole;
  if (whole.rows.length === 0)
    return [[...heading(title, width), ...prose([whyEmpty ? `(none: ${whyEmpty})` : '(none)'], width, INDENT)]];
  // What is over time is one table, with its periods as a column.
  const groupColumns = whole.groupColumns.filter(
    (column) => !isOverTime(whole) || column === whole.groupColumn || column === 'group',
  );
  const { ranking, notes } = largestGroups({ ...whole, groupColumns }, request, MAX_GROUPS);
  const columns = ranking.columns.filter((column) => !groupColumns.includes(column));
  const { caveats, quoteOf } = presentationOf(ranking, request);
  const named = (...titles: (string | undefined)[]) =>
    [countedUnit ? `${title} by ${countedUnit}` : title, joinedTitles(titles)].filter(Boolean).join(': ');

  const paragraphsOf = ({ title: shared, groups }: Family): string[][] => {
    if (quoteOf && shown.isReading) {
      return groups.map((group) => [
        ...heading(named(shared, group.title), width),
        ...group.rows.flatMap((row) => quoteLines(quoteOf(row), width)),
      ]);
    }
    if (!isGrouped(ranking) || neighbourColumn(ranking) !== 'group')
      return groups.map((group) => tableLines(named(shared, group.title), columns, group.rows, width));
    const tables = groups.map((group) => tableLines(group.title ?? '', columns, group.rows, width));
    return [heading(named(shared), width), ...besideEachOther(tables, width)];
  };
  return [...familiesOf(ranking).flatMap(paragraphsOf), prose([...caveats, ...notes], width)];
}
