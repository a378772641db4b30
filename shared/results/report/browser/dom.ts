import type { Tile } from '../figures.ts';

type Child = Node | string | false | undefined;

/** An element. Strings become text nodes, so nothing that a user wrote is ever parsed as markup. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string | false | undefined> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'string') element.setAttribute(name, value);
  }
  fill(element, ...children);
  return element;
}

export function fill(element: Element, ...children: Child[]): void {
  element.replaceChildren(...children.filter((child): child is Node | string => Boolean(child)));
}

/** Users' text, whose direction must not spill into what surrounds it. */
export function isolated(text: string): HTMLElement {
  return h('bdi', {}, text);
}

export function note(text: string): HTMLElement {
  return h('p', { class: 'note' }, text);
}

/** `unit` says what the card's numbers count. */
export function card(heading: Child, unit: Child, ...children: Child[]): HTMLElement {
  const header = heading && h('header', {}, heading, unit && h('p', { class: 'note unit' }, h('bdi', {}, unit)));
  return h('div', { class: 'card' }, header, ...children);
}

export function tiles(all: readonly Tile[]): HTMLElement {
  const tile = ({ label, value, detail, isWarning }: Tile) =>
    h(
      'div',
      { class: isWarning ? 'card tile warning' : 'card tile' },
      h('dt', {}, label),
      h(
        'dd',
        { class: 'value' },
        ...value.split(/(?<= –) /).flatMap((part, index) => [index > 0 && ' ', h('span', {}, part)]),
      ),
      detail && h('dd', { class: 'note' }, detail),
    );
  return h('dl', { class: 'tiles' }, ...all.map(tile));
}

export function headerRow(names: readonly string[]): HTMLElement {
  return h('tr', {}, ...names.map((name) => h('th', { scope: 'col' }, isolated(name))));
}

/** A table's row: its name, and then its figures. */
export function namedRow(name: Child, cells: readonly string[], className?: string | false): HTMLElement {
  return h('tr', { class: className }, h('th', { scope: 'row' }, name), ...cells.map((cell) => h('td', {}, cell)));
}

export function grid(columns: readonly string[], rows: readonly HTMLElement[]): HTMLElement {
  return h('table', { class: 'grid' }, h('thead', {}, headerRow(columns)), h('tbody', {}, ...rows));
}

/** The data that `renderPage` put in the page. */
export function embeddedView<View>(): View {
  return JSON.parse(document.getElementById('view')!.textContent!);
}
