import { embeddedView, fill, h, isolated } from '../../../shared/results/report/browser/dom.ts';
import type { LiveState, LiveView } from '../view.ts';
import { dashboard } from './dashboard.ts';
import { stepper } from './stepper.ts';

const STATUS = {
  connecting: 'Connecting',
  live: 'Connected',
  /** The page hears from its server, which does not hear from a source. */
  down: 'Source down',
  lost: 'Disconnected',
  /** The sources have ended, and the server still has their windows. */
  ended: 'Stream ended',
  /** The server has gone too. */
  closed: 'Stream ended',
};

let told = embeddedView<LiveState>();
let connection: keyof typeof STATUS = 'connecting';
/** What the page holds still on, because the viewer paused or chose a window. */
let held: { view: LiveView | null } | undefined;
let choice: AbortController | undefined;

const status = h('p', { role: 'status' });
const pause = h('button', { type: 'button' });
const period = h('p', { class: 'lede' });
const facts = h('dl', { class: 'facts' });
const faults = h('p', { class: 'faults' });
const steps = stepper(choose);
const content = dashboard();

function renderControls(): void {
  const isOver = connection === 'ended' || connection === 'closed';
  const isPaused = held !== undefined && connection !== 'ended';
  const latest = told.view;
  const shown = connection === 'live' && told.faults.length > 0 ? 'down' : connection;
  fill(faults, shown === 'down' && told.faults.join('; '));
  const state = STATUS[shown] + (isPaused ? ', paused' : '');
  status.className = isPaused ? 'status' : `status ${shown}`;
  if (status.textContent !== state) fill(status, state);
  fill(pause, held ? (isPaused ? 'Resume' : 'To the end') : 'Pause');
  pause.hidden = isOver && !held;

  const view = held ? held.view : latest;
  const nothingYet = isOver ? 'No window held a post.' : 'Waiting for the first window to close.';
  fill(period, view?.period ?? nothingYet);
  steps.element.hidden = !view || connection === 'closed' || connection === 'lost';
  if (view && latest && !choice) steps.show({ ...latest.place, shown: view.place.shown }, view.period);
}

function renderFacts(): void {
  fill(facts, ...told.facts.map(([name, value]) => h('div', {}, h('dt', {}, name), h('dd', {}, isolated(value)))));
}

function render(): void {
  renderControls();
  const view = held ? held.view : told.view;
  content.element.hidden = !view;
  if (view) content.show(view);
}

async function choose(number: number): Promise<void> {
  // A slider that is dragged asks for many windows, and only the last one matters.
  choice?.abort();
  choice = new AbortController();
  const { signal } = choice;
  const view = await fetch(`windows/${number}`, { signal })
    .then((response) => response.json() as Promise<LiveView>)
    .catch(() => undefined);
  if (signal.aborted) return;
  choice = undefined;
  if (view) held = { view };
  render();
}

function update(state: typeof connection, data?: string): void {
  connection = state;
  const { run } = told;
  if (data) told = JSON.parse(data);
  if (told.run !== run) {
    // What was held belongs to a stream that is gone.
    choice?.abort();
    [held, choice] = [undefined, undefined];
    renderFacts();
  }
  if (held) renderControls();
  else render();
}

const events = new EventSource('events');
events.addEventListener('message', ({ data }) => update('live', data));
events.addEventListener('last', ({ data }) => update('ended', data));
// The browser keeps trying, also after the end, and so finds a stream that is started again on this port.
events.addEventListener('error', () => update(connection === 'closed' ? 'closed' : 'lost'));
events.addEventListener('end', () => update('closed'));
pause.addEventListener('click', () => {
  held = held ? undefined : { view: told.view };
  render();
});

document.querySelector('.masthead')!.append(h('div', { class: 'controls' }, status, pause));
const heading = h('h1', {}, 'What people are talking about');
fill(document.querySelector('main')!, heading, facts, faults, period, steps.element, content.element);
renderFacts();
render();
