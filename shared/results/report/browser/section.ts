import { plural } from '../../../text/quantities.ts';
import { formatDay, type Trend } from '../figures.ts';
import type { Panel, Quote, Section } from '../sections.ts';
import { card, h, isolated, note } from './dom.ts';
import { paginate } from './pager.ts';
import { ranking } from './ranking.ts';
import { trendChart } from './trend.ts';

const PANELS_PER_PAGE = 6;
const MAX_UNPAGED_PANELS = 12;

function quote({ author, id, text, count }: Quote): HTMLElement {
  return h(
    'figure',
    { class: 'quote' },
    h('figcaption', {}, isolated(author), h('span', { title: `Tweet ${id}` }, plural(count, 'retweet'))),
    h('blockquote', { dir: 'auto' }, text),
  );
}

function content({ title, unit }: Section, panel: Panel): HTMLElement {
  if (('bars' in panel ? panel.bars : panel.quotes).length === 0) return note('Nothing was counted.');
  if ('quotes' in panel) return h('div', { class: 'quotes' }, ...panel.quotes.map(quote));
  const chart = ranking(panel.title ? `${title}: ${panel.title}` : title, unit);
  chart.show(panel.bars);
  return chart.element;
}

function trendCard(trend: Trend, unit: string): HTMLElement {
  const chart = trendChart(formatDay);
  chart.show(trend);
  const caveat = note('A line breaks where its name was not in the ranking, or where days are missing.');
  return card(h('h3', {}, 'Leaders by day'), unit, chart.element, caveat);
}

/** Whether a section is one ranking, which shares its row of the page with others. */
export function isSmall({ panels }: Section): boolean {
  return panels.length === 1 && 'bars' in panels[0]!;
}

export function wideSection(
  id: string,
  title: string,
  controls?: HTMLElement,
  ...children: HTMLElement[]
): HTMLElement {
  const header = h('header', {}, h('h2', {}, title), controls);
  return h('section', { id, class: 'wide', 'aria-label': title }, header, ...children);
}

export function jobSection(section: Section): HTMLElement {
  const { id, title, unit, panels, trend } = section;
  const notes = section.notes.map(note);
  if (isSmall(section)) {
    const [panel] = panels as [Panel];
    const heading = h('h2', {}, title, panel.title && ' ', panel.title && h('small', {}, isolated(panel.title)));
    return h('section', { id, 'aria-label': title }, card(heading, unit, content(section, panel), ...notes));
  }
  if (panels.some((panel) => 'bars' in panel)) notes.push(note('Each chart has its own scale.'));
  const cards = h('div', { class: 'cards' });
  const controls = paginate(cards, {
    name: title,
    items: panels,
    pageSize: panels.length > MAX_UNPAGED_PANELS ? PANELS_PER_PAGE : MAX_UNPAGED_PANELS,
    titleOf: (panel) => panel.title ?? '',
    render: (panel) =>
      card(panel.title && h('h3', {}, isolated(panel.title)), 'bars' in panel && unit, content(section, panel)),
  });
  if (!trend) return wideSection(id, title, controls, ...notes, cards);
  return wideSection(id, title, undefined, ...notes, trendCard(trend, unit), ...(controls ? [controls] : []), cards);
}
