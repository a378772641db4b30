import type { Cluster, Clusters, Unchecked } from '../clusters.ts';
import { card, h, isolated, note } from './dom.ts';
import { paginate } from './pager.ts';
import { wideSection } from './section.ts';

const CLUSTERS_PER_PAGE = 3;

function commandLine(command: string | undefined): HTMLElement | undefined {
  return command ? h('code', { class: 'command', dir: 'ltr' }, command) : undefined;
}

/** A row for each account, with a mark for each share. Where accounts act in lockstep, the marks form columns. */
function lockstep({ lanes, from, to }: Cluster): HTMLElement {
  const mark = (place: number) => {
    const element = h('i');
    element.style.left = `${100 * place}%`;
    return element;
  };
  const rows = lanes.flatMap(({ name, places }) => [
    h('div', { class: 'name', title: name }, isolated(name)),
    h('div', { class: 'lane' }, ...places.map(mark)),
  ]);
  const axis = h('div', { class: 'axis note' }, h('span', {}, from), h('span', {}, to));
  const label = `When each account shared, from ${from} to ${to}`;
  return h('div', { class: 'lockstep', role: 'img', 'aria-label': label }, ...rows, axis);
}

function clusterCard(cluster: Cluster): HTMLElement {
  const { title, members, things, lanesNote, advice, command, link } = cluster;
  return card(
    h('h3', {}, isolated(title)),
    false,
    h('p', {}, isolated(members)),
    lockstep(cluster),
    lanesNote && note(lanesNote),
    note('Among what they shared:'),
    h('ul', {}, ...things.map((thing) => h('li', {}, isolated(thing)))),
    ...(link ? [h('p', {}, h('a', { href: link }, 'Narrow to these accounts'))] : [note(advice), commandLine(command)]),
  );
}

export function clustersSection({ id, title, notes, clusters }: Clusters): HTMLElement {
  const cards = h('div', { class: 'clusters' });
  const controls = paginate(cards, {
    name: title,
    items: clusters,
    pageSize: CLUSTERS_PER_PAGE,
    firstPage: 0,
    titleOf: (cluster) => cluster.title,
    render: clusterCard,
  });
  return wideSection({ id, title }, controls, note(notes.join(' ')), cards);
}

export function uncheckedNote({ text, command }: Unchecked): HTMLElement {
  return h('p', { class: 'note unchecked' }, text, ' ', commandLine(command));
}
