import { fill, h, isolated } from '../../../shared/results/report/browser/dom.ts';
import type { Chip } from '../choices.ts';
import type { Frame } from '../explorer.ts';
import { added, go, replaced } from './address.ts';

const PERIODS = ['hour', 'day', 'week', 'month'];
const FIELD_LIST = 'field-names';

export function form(action: string, submit: () => void, ...parts: HTMLElement[]): HTMLFormElement {
  const element = h('form', {}, ...parts, h('button', {}, action));
  element.addEventListener('submit', (event) => {
    event.preventDefault();
    submit();
  });
  return element;
}

export function labelled(label: string, control: HTMLElement): HTMLElement {
  return h('label', {}, h('span', {}, label), control);
}

/** A form that adds what is typed to one of the address's lists. */
function adder(parameter: string, action: string, input: HTMLInputElement, label?: string): HTMLElement {
  input.required = true;
  const submit = () => {
    go(added(parameter, input.value.trim()));
    input.value = '';
  };
  return form(action, submit, label ? labelled(label, input) : input);
}

export function searchForm(): HTMLElement {
  const placeholder = 'A word, a phrase, or strik*';
  const input = h('input', { type: 'search', dir: 'auto', 'aria-label': 'Search the posts', placeholder });
  const element = adder('match-all', 'Search', input);
  element.role = 'search';
  return element;
}

export function chipOf({ opening, text, removed }: Chip): HTMLElement {
  const label = `Remove: ${opening} ${text}`.trim();
  return h(
    'li',
    {},
    h('a', { href: removed, 'aria-label': label }, h('span', {}, isolated(opening)), ' ', isolated(text)),
  );
}

/** The forms that add panels and groups. `show` brings them into line with the address. */
export function tools({ fields, suggested, jobs }: Frame): { element: HTMLElement; show(): void } {
  const fieldInput = () => h('input', { list: FIELD_LIST, placeholder: 'A field' });
  const group = fieldInput();
  const by = h('select');
  const compare = h('input', { type: 'checkbox' });
  const regroup = () =>
    go(
      replaced({
        group: group.value.trim() || undefined,
        by: by.value || undefined,
        compare: compare.checked ? '' : undefined,
      }),
    );
  const job = h('select', {}, ...jobs.map(({ name, title }) => h('option', { value: name }, title)));
  const suggestions = h('p', { class: 'suggestions' });
  const forms = h(
    'div',
    { class: 'forms' },
    adder('rank', 'Add panel', fieldInput(), 'Values of'),
    adder('track', 'Follow', h('input', { dir: 'auto', placeholder: 'Terms, with commas' }), 'Follow terms'),
    jobs.length > 0 && form('Add ranking', () => go(added('jobs', job.value)), labelled('Other rankings', job)),
    form('Apply', regroup, labelled('Group by', group), labelled('For each', by), labelled('Compare', compare)),
    adder('where', 'Narrow', h('input', { placeholder: 'likes>=10' }), 'Condition'),
    h('datalist', { id: FIELD_LIST }, ...fields.map((name) => h('option', { value: name }))),
  );
  const offers = [
    ...suggested.map((name) => ({ label: name, parameter: 'rank', name })),
    ...jobs
      .filter(({ name }) => name === 'clusters')
      .map(({ name }) => ({ label: 'Look for clusters', parameter: 'jobs', name })),
  ];
  const summary = h('summary', {}, 'Add a panel, group, compare or follow terms');
  return {
    element: h('div', { class: 'tools' }, suggestions, h('details', {}, summary, forms)),
    show() {
      const query = new URLSearchParams(location.search);
      const period = query.get('by') ?? '';
      group.value = query.get('group') ?? '';
      fill(by, ...[...new Set(['', ...PERIODS, period])].map((value) => h('option', { value }, value || 'whole time')));
      by.value = period;
      compare.checked = query.has('compare');
      const open = offers.filter(({ parameter, name }) => !query.getAll(parameter).includes(name));
      fill(
        suggestions,
        ...open.map(({ label, parameter, name }) => h('a', { href: added(parameter, name) }, '+ ', isolated(label))),
      );
    },
  };
}
