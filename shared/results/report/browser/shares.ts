import { formatDay, MAX_SERIES, type Trend } from '../figures.ts';
import type { SharesSection, Tracked } from '../shares.ts';
import { card, h, isolated, note } from './dom.ts';
import { wideSection } from './section.ts';
import { trendChart } from './trend.ts';

/** More terms than there are colours get further charts. */
function lineCards({ shares, counts }: NonNullable<Tracked['lines']>, step: string): HTMLElement[] {
  const cardOf = (trend: Trend, title: string, first: number) => {
    const chart = trendChart(formatDay);
    chart.show({ ...trend, series: trend.series.slice(first, first + MAX_SERIES) });
    return card(h('h3', {}, title), `per ${step}`, chart.element);
  };
  return counts.series.flatMap((_, first) =>
    first % MAX_SERIES === 0 ? [cardOf(shares, 'Share of the posts', first), cardOf(counts, 'Posts', first)] : [],
  );
}

function totals({ terms }: Tracked): HTMLElement {
  const entries = terms.flatMap(({ label, total, peaks }) => [
    h('dt', {}, isolated(label)),
    h('dd', {}, [`${total}.`, ...peaks].join(' ')),
  ]);
  return h('dl', { class: 'card facts' }, ...entries);
}

/** A section for each language and group. */
export function sharesSections({ id, title, step = '', parts, notes }: SharesSection): HTMLElement[] {
  return parts.map((part, index) =>
    wideSection(
      { id: index === 0 ? id : `${id}-${index + 1}`, title, subtitle: part.title },
      undefined,
      part.lines && h('div', { class: 'cards pairs' }, ...lineCards(part.lines, step)),
      totals(part),
      note([...(part.lines ? ['A line breaks where there is no post.'] : []), ...part.notes, ...notes].join(' ')),
    ),
  );
}
