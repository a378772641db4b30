import type { ReportView } from '../view.ts';
import { uncheckedNote } from './clusters.ts';
import { embeddedView, fill, h, isolated, note, tiles } from './dom.ts';
import { factsSection, notice, resultSections } from './parts.ts';
import { qualitySection } from './quality.ts';
import { timelineSection } from './timeline.ts';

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
  ...resultSections(view),
  qualitySection(view.quality, view.readingTiles),
  factsSection('this-run', 'This run', view.facts),
];

document.title = `${view.inputs} · ${document.title}`;
fill(
  document.querySelector('main')!,
  h('h1', {}, 'What people are talking about'),
  h('p', { class: 'lede' }, isolated(view.inputs)),
  view.selection.length > 0 && h('p', { class: 'selection' }, view.selection.join(' ')),
  ...view.advice.map(note),
  notice('These results are incomplete', view.missing),
  tiles(view.tiles),
  view.unchecked && uncheckedNote(view.unchecked),
  view.timelines && timelineSection(view.timelines),
  notice('Warnings', view.warnings),
  contents(sections),
  h('div', { class: 'sections' }, ...sections),
);
