import { formatDay } from '../figures.ts';
import { busiestFirst, itemsOf, type Panel } from '../panels.ts';
import type { Section } from '../sections.ts';
import type { Quote } from '../wording.ts';
import { card, h, isolated, note } from './dom.ts';
import { paginate } from './pager.ts';
import { ranking } from './ranking.ts';
import { trendChart } from './trend.ts';

const MAX_QUOTES_IN_SMALL = 2;
const OVERHANG_PIXELS = 10;
const PANELS_PER_PAGE = 6;
const MAX_UNPAGED_PANELS = 12;

function marked(text: string, marks: Quote['marks'] = []): (HTMLElement | string)[] {
  const parts = marks.flatMap(([start, end], index) => [
    text.slice(marks[index - 1]?.[1] ?? 0, start),
    h('mark', {}, text.slice(start, end)),
  ]);
  return [...parts, text.slice(marks.at(-1)?.[1] ?? 0)];
}

/** A long text is cut by the style sheet, and then gets a button that opens it. */
function quote({ source, text, amount, marks }: Quote): HTMLElement {
  const body = h('blockquote', { dir: 'auto' }, ...marked(text, marks));
  const opener = h('button', { type: 'button', 'aria-expanded': 'false', hidden: '' }, 'Whole text');
  opener.addEventListener('click', () => opener.setAttribute('aria-expanded', String(body.classList.toggle('open'))));
  new ResizeObserver(() => {
    // A letter's tail may reach a little past the last line.
    opener.hidden = !body.classList.contains('open') && body.scrollHeight - body.clientHeight < OVERHANG_PIXELS;
  }).observe(body);
  return h('figure', { class: 'quote' }, h('figcaption', {}, isolated(source), h('span', {}, amount)), body, opener);
}

function content({ title, unit }: Section, panel: Panel): HTMLElement {
  if (itemsOf(panel).length === 0) return note('Nothing was counted.');
  if ('quotes' in panel) return h('div', { class: 'quotes' }, ...panel.quotes.map(quote));
  const chart = ranking(panel.title ? `${title}: ${panel.title}` : title, unit);
  chart.show(panel.bars);
  return chart.element;
}

function panelCard(section: Section, panel: Panel): HTMLElement {
  const heading = panel.title && h('h3', {}, isolated(panel.title));
  return card(heading, 'bars' in panel && section.unit, content(section, panel));
}

function trendCard({ trend, unit, periodUnit }: Section): HTMLElement | undefined {
  if (!trend) return undefined;
  const chart = trendChart(formatDay);
  chart.show(trend);
  const breaks = periodUnit
    ? 'A line is dotted where its name was not in the ranking. It then shows the last row, so the true count is at most that.'
    : 'A line breaks where its name was not in the ranking, or where days are missing.';
  return card(h('h3', {}, `Leaders by ${periodUnit ?? 'day'}`), unit, chart.element, note(breaks));
}

function heading(title: string, subtitle?: string): HTMLElement {
  return h('h2', {}, title, subtitle && ' ', subtitle && h('small', {}, isolated(subtitle)));
}

function notesOf({ caveats, notes }: Section): HTMLElement[] {
  return [...caveats, ...notes].map(note);
}

type Names = Pick<Section, 'id' | 'title' | 'subtitle' | 'isAside'>;

function attributesOf({ id, title, subtitle }: Names) {
  return { id, 'data-title': title, 'aria-label': subtitle ? `${title}: ${subtitle}` : title };
}

type Content = (HTMLElement | false | undefined)[];

export function wideSection(names: Names, controls?: HTMLElement, ...children: Content): HTMLElement {
  const title = heading(names.title, names.subtitle);
  const parts = names.isAside
    ? [h('details', {}, h('summary', {}, title), controls, ...children)]
    : [h('header', {}, title, controls), ...children];
  return h('section', { ...attributesOf(names), class: 'wide' }, ...parts);
}

/** Whether a section is one ranking, which shares its row of the page with others. */
function isSmall({ panels, periodUnit, isAside }: Section): boolean {
  const [panel, ...others] = panels as [Panel, ...Panel[]];
  return (
    !periodUnit && !isAside && others.length === 0 && ('bars' in panel || panel.quotes.length <= MAX_QUOTES_IN_SMALL)
  );
}

function smallSection(section: Section, isOneOfFour: boolean): HTMLElement {
  const [panel] = section.panels as [Panel];
  const body = card(
    heading(section.title, [section.subtitle, panel.title].filter(Boolean).join(', ')),
    'bars' in panel && section.unit,
    content(section, panel),
    ...notesOf(section),
  );
  return h('section', { ...attributesOf(section), class: isOneOfFour && 'quarter' }, body);
}

function pagedCards(section: Section, pageSize: number, firstPage = 0) {
  const cards = h('div', { class: 'cards' });
  const controls = paginate(cards, {
    name: attributesOf(section)['aria-label'],
    items: section.panels,
    pageSize,
    firstPage,
    titleOf: (panel) => panel.title ?? '',
    render: (panel) => panelCard(section, panel),
  });
  return { cards, controls };
}

/** The leaders over time, beside one period's ranking. The busiest period is shown first. */
function periodSection(section: Section): HTMLElement {
  const { panels } = section;
  const { cards, controls } = pagedCards(section, 1, panels.indexOf(busiestFirst(panels)[0]!));
  return wideSection(section, controls, ...notesOf(section), h('div', { class: 'periods' }, trendCard(section), cards));
}

function groupSection(section: Section): HTMLElement {
  const { panels, trend } = section;
  const pageSize = panels.length > MAX_UNPAGED_PANELS ? PANELS_PER_PAGE : MAX_UNPAGED_PANELS;
  const { cards, controls } = pagedCards(section, pageSize);
  const scales = panels.some((panel) => 'bars' in panel) ? ['Each chart has its own scale.'] : [];
  const notes = note([section.caveats, section.notes, scales].flat().join(' '));
  return trend
    ? wideSection(section, undefined, notes, trendCard(section), controls, cards)
    : wideSection(section, controls, notes, cards);
}

export function jobSections(sections: readonly Section[]): HTMLElement[] {
  const smallBeside = (index: number, step: number): number =>
    sections[index + step] && isSmall(sections[index + step]!) ? 1 + smallBeside(index + step, step) : 0;
  return sections.map((section, index) => {
    if (section.periodUnit) return periodSection(section);
    if (!isSmall(section)) return groupSection(section);
    // Three to a row would leave the last of four or seven by itself.
    return smallSection(section, (smallBeside(index, -1) + smallBeside(index, 1)) % 3 === 0);
  });
}
