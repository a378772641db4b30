import type { ReportView } from '../view.ts';
import { clustersSection, uncheckedNote } from './clusters.ts';
import { embeddedView, fill, h, isolated, tiles } from './dom.ts';
import { qualitySection } from './quality.ts';
import { jobSections, wideSection } from './section.ts';
import { sharesSections } from './shares.ts';
import { timelineSection } from './timeline.ts';

const OPEN_NOTICE_LINES = 3;

function notice(title: string, lines: readonly string[]): HTMLElement | undefined {
  if (lines.length === 0) return undefined;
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

function factsSection(id: string, title: string, facts: ReportView['facts']): HTMLElement {
  const entries = facts.flatMap(([name, value]) => [h('dt', {}, name), h('dd', {}, isolated(value))]);
  return wideSection({ id, title }, undefined, h('dl', { class: 'card facts' }, ...entries));
}

/** A link to the first section of each title. */
function contents(sections: readonly HTMLElement[]): HTMLElement {
  const links = new Map<string, HTMLElement>();
  for (const { id, dataset } of sections) {
    const { title = '' } = dataset;
    if (!links.has(title)) links.set(title, h('a', { href: `#${id}` }, title));
  }
  return h('nav', { 'aria-label': 'Sections' }, ...links.values());
}

const view = embeddedView<ReportView>();
const sections = [
  ...view.shares.flatMap(sharesSections),
  ...view.clusters.map(clustersSection),
  ...jobSections(view.sections),
  ...(view.empty.length > 0 ? [factsSection('no-rows', 'Without rows', view.empty)] : []),
  qualitySection(view.quality, view.readingTiles),
  factsSection('this-run', 'This run', view.facts),
];

document.title = `${view.inputs} · ${document.title}`;
fill(
  document.querySelector('main')!,
  h('h1', {}, 'What people are talking about'),
  h('p', { class: 'lede' }, isolated(view.inputs)),
  view.selection.length > 0 && h('p', { class: 'selection' }, view.selection.join(' ')),
  notice('These results are incomplete', view.missing),
  tiles(view.tiles),
  view.unchecked && uncheckedNote(view.unchecked),
  view.timelines && timelineSection(view.timelines),
  notice('Warnings', view.warnings),
  contents(sections),
  h('div', { class: 'sections' }, ...sections),
);
