import { embeddedView, fill, h } from '../../../shared/results/report/browser/dom.ts';
import type { LiveView } from '../view.ts';
import { dashboard } from './dashboard.ts';
import { stepper } from './stepper.ts';

const STATUS = {
  connecting: 'Connecting',
  live: 'Connected',
  lost: 'Disconnected',
  /** The sources have ended, and the server still has their windows. */
  ended: 'Stream ended',
  /** The server has gone too. */
  closed: 'Stream ended',
};

let latest = embeddedView<LiveView | null>();
let connection: keyof typeof STATUS = 'connecting';
/** What the page holds still on, because the viewer paused or chose a window. */
let held: { view: LiveView | null } | undefined;
let choice: AbortController | undefined;

const status = h('p', { role: 'status' });
const pause = h('button', { type: 'button' });
const period = h('p', { class: 'lede' });
const steps = stepper(choose);
const content = dashboard();

function renderControls(): void {
  const isOver = connection === 'ended' || connection === 'closed';
  const isPaused = held !== undefined && connection !== 'ended';
  const state = STATUS[connection] + (isPaused ? ', paused' : '');
  status.className = isPaused ? 'status' : `status ${connection}`;
  if (status.textContent !== state) fill(status, state);
  fill(pause, held ? (isPaused ? 'Resume' : 'To the end') : 'Pause');
  pause.hidden = isOver && !held;

  const view = held ? held.view : latest;
  const nothingYet = isOver ? 'No window held a post.' : 'Waiting for the first window to close.';
  fill(period, view?.period ?? nothingYet);
  steps.element.hidden = !view || connection === 'closed' || connection === 'lost';
  if (view && latest && !choice) steps.show({ ...latest.place, shown: view.place.shown }, view.period);
}

function render(): void {
  renderControls();
  const view = held ? held.view : latest;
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
  if (data) latest = JSON.parse(data);
  if (held) renderControls();
  else render();
}

const events = new EventSource('events');
events.addEventListener('message', ({ data }) => update('live', data));
events.addEventListener('last', ({ data }) => update('ended', data));
events.addEventListener('error', () => update('lost'));
events.addEventListener('end', () => {
  events.close();
  update('closed');
});
pause.addEventListener('click', () => {
  held = held ? undefined : { view: latest };
  render();
});

document.querySelector('.masthead')!.append(h('div', { class: 'controls' }, status, pause));
const heading = h('h1', {}, 'What people are talking about');
fill(document.querySelector('main')!, heading, period, steps.element, content.element);
render();
