import { embeddedView, fill, h } from '../../../shared/results/report/browser/dom.ts';
import type { LiveView } from '../view.ts';
import { dashboard } from './dashboard.ts';

const STATUS = {
  connecting: 'Connecting',
  live: 'Connected',
  lost: 'Disconnected',
  ended: 'Stream ended',
};

let latest = embeddedView<LiveView | null>();
let connection: keyof typeof STATUS = 'connecting';
let isPaused = false;

const status = h('p', { role: 'status' });
const pause = h('button', { type: 'button' });
const period = h('p', { class: 'lede' });
const content = dashboard();

function render(): void {
  const state = STATUS[connection] + (isPaused ? ', paused' : '');
  status.className = isPaused ? 'status' : `status ${connection}`;
  if (status.textContent !== state) fill(status, state);
  fill(pause, isPaused ? 'Resume' : 'Pause');
  pause.hidden = connection === 'ended' && !isPaused;
  if (isPaused) return;
  const nothingYet = connection === 'ended' ? 'No window held a post.' : 'Waiting for the first window to close.';
  fill(period, latest?.period ?? nothingYet);
  content.element.hidden = !latest;
  if (latest) content.show(latest);
}

const events = new EventSource('events');
events.addEventListener('message', ({ data }) => {
  latest = JSON.parse(data);
  connection = 'live';
  render();
});
events.addEventListener('error', () => {
  connection = 'lost';
  render();
});
events.addEventListener('end', () => {
  events.close();
  connection = 'ended';
  render();
});
pause.addEventListener('click', () => {
  isPaused = !isPaused;
  render();
});

document.querySelector('.masthead')!.append(h('div', { class: 'controls' }, status, pause));
fill(document.querySelector('main')!, h('h1', {}, 'What people are talking about'), period, content.element);
render();
