import type { ReportView } from '../view.ts';
import { embeddedView, fill, h, isolated, tiles } from './dom.ts';
import { qualitySection } from './quality.ts';
import { isSmall, jobSection, wideSection } from './section.ts';

const OPEN_NOTICE_LINES = 3;

function notice({ title, lines }: ReportView['notices'][number]): HTMLElement {
  const list = (items: string[]) => h('ul', {}, ...items.map((line) => h('li', {}, line)));
  const rest = lines.slice(OPEN_NOTICE_LINES);
  return h(
    'div',
    { class: 'notice' },
    h('strong', {}, title),
    list(lines.slice(0, OPEN_NOTICE_LINES)),
    rest.length > 0 && h('details', {}, h('summary', {}, 'Show the rest'), list(rest)),
  );
}

function factsSection(facts: ReportView['facts']): HTMLElement {
  const entries = facts.flatMap(([name, value]) => [h('dt', {}, name), h('dd', {}, isolated(value))]);
  return wideSection('request', 'This run', undefined, h('dl', { class: 'card facts' }, ...entries));
}

const view = embeddedView<ReportView>();
const sections = [
  ...[...view.sections.filter(isSmall), ...view.sections.filter((section) => !isSmall(section))].map(jobSection),
  qualitySection(view.quality),
  factsSection(view.facts),
];
const links = sections.map((section) => h('a', { href: `#${section.id}` }, section.getAttribute('aria-label')!));

document.title = `${view.lede[0]} · ${document.title}`;
fill(
  document.querySelector('main')!,
  h('h1', {}, 'What people are talking about'),
  h('p', { class: 'lede' }, ...view.lede.flatMap((part, index) => [index > 0 && ' · ', isolated(part)])),
  ...view.notices.map(notice),
  tiles(view.tiles),
  h('nav', { 'aria-label': 'Sections' }, ...links),
  h('div', { class: 'sections' }, ...sections),
);
