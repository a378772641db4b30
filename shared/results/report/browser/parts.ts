// The parts of the report that the explorer shows too.
import type { ReportView } from '../view.ts';
import { clustersSection } from './clusters.ts';
import { h, isolated } from './dom.ts';
import { jobSections, wideSection } from './section.ts';
import { sharesSections } from './shares.ts';

const OPEN_NOTICE_LINES = 3;

export function notice(title: string, lines: readonly string[]): HTMLElement | undefined {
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

export function factsSection(id: string, title: string, facts: ReportView['facts']): HTMLElement {
  const entries = facts.flatMap(([name, value]) => [h('dt', {}, name), h('dd', {}, isolated(value))]);
  return wideSection({ id, title }, undefined, h('dl', { class: 'card facts' }, ...entries));
}

export function resultSections(view: ReportView): HTMLElement[] {
  return [
    ...view.shares.flatMap(sharesSections),
    ...view.clusters.map(clustersSection),
    ...jobSections(view.sections),
    ...(view.empty.length > 0 ? [factsSection('no-rows', 'Without rows', view.empty)] : []),
  ];
}
