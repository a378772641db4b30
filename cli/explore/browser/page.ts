import { destroyCharts } from '../../../shared/results/report/browser/chart.ts';
import { fill, h, isolated } from '../../../shared/results/report/browser/dom.ts';
import { notice } from '../../../shared/results/report/browser/parts.ts';
import { plural } from '../../../shared/text/quantities.ts';
import type { Answer, Frame } from '../explorer.ts';
import type { ViewMessage } from '../server.ts';
import { go } from './address.ts';
import { answerParts, MORE_POSTS } from './answer.ts';
import { chipOf, searchForm, tools } from './controls.ts';

const GONE = 'The explorer does not answer. If it was stopped, start it again and open the address that it prints.';

const inputs = h('p', { class: 'lede' });
const chips = h('ul', { class: 'chips', 'aria-label': 'Choices', tabindex: '-1' });
const status = h('p', { role: 'status', class: 'note' });
const progress = h('progress', { 'aria-label': 'Counting', hidden: '' });
const results = h('div', { id: 'results' });
let toolbox: ReturnType<typeof tools>;
let loading: { query: string; stopper: AbortController } | undefined;

async function* messagesOf(response: Response): AsyncGenerator<ViewMessage> {
  if (!response.ok) return yield { error: await response.text() };
  const reader = response.body!.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = (rest + chunk.value).split('\n');
    rest = lines.pop()!;
    for (const line of lines) yield JSON.parse(line);
  }
}

/** What had the focus is gone afterwards, and the keyboard would start again from the top of the page. */
function showResults(said: string, ...parts: Parameters<typeof fill>[1][]): void {
  const focused = document.activeElement;
  const postsBefore = results.querySelectorAll('#posts .quote').length;
  destroyCharts(results);
  fill(results, ...parts);
  results.ariaBusy = 'false';
  progress.hidden = true;
  status.textContent = said;
  if (focused?.isConnected && focused !== document.body) return;
  const firstNewPost =
    focused?.id === MORE_POSTS && results.querySelectorAll<HTMLElement>('#posts .quote')[postsBefore];
  if (firstNewPost) Object.assign(firstNewPost, { tabIndex: -1 }).focus();
  else if (chips.hasChildNodes() || focused !== document.body) chips.focus({ preventScroll: true });
}

function showAnswer(answer: Answer): void {
  fill(inputs, isolated(answer.report.inputs));
  const { selected: post, articles: article } = answer;
  const counts = Object.entries({ post, article }).flatMap(([noun, count]) =>
    count === undefined ? [] : plural(count, noun),
  );
  showResults(counts.join(' and ') || 'Counted', ...answerParts(answer));
}

/** The figures of the view before would pass for those of this one. */
function showError(message: string): void {
  showResults('Not counted', notice('This view cannot be shown', [message]));
}

async function load(): Promise<void> {
  const stopper = new AbortController();
  loading?.stopper.abort();
  loading = { query: location.search, stopper };
  toolbox.show();
  results.ariaBusy = 'true';
  status.textContent = 'Counting…';
  progress.removeAttribute('value');
  progress.hidden = false;
  try {
    for await (const message of messagesOf(await fetch(`view${location.search}`, { signal: stopper.signal }))) {
      stopper.signal.throwIfAborted();
      if ('answer' in message) return showAnswer(message.answer);
      if ('error' in message) return showError(message.error);
      if ('chips' in message) fill(chips, ...message.chips.map(chipOf));
      else {
        const { done, total } = message.progress;
        progress.value = done / (total || 1);
      }
    }
  } catch (error) {
    if (stopper.signal.aborted) return;
    // Only `fetch` and its stream fail with this.
    if (!(error instanceof TypeError)) return showError(String(error));
  }
  showError(GONE);
}

function followLink(event: MouseEvent): void {
  const target = event.target as Element;
  // A row's number leads where its name does.
  const link = target.closest('a[href^="?"]') ?? target.closest('td')?.parentElement?.querySelector('.only');
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  go(link.getAttribute('href')!);
}

export function showExplorer(frame: Frame): void {
  toolbox = tools(frame);
  document.addEventListener('click', followLink);
  // A jump within the page also fires this.
  addEventListener('popstate', (event) => (!event.isTrusted || location.search !== loading?.query) && load());

  document.querySelector('.masthead')!.append(inputs);
  fill(
    document.querySelector('main')!,
    h('h1', { class: 'unseen' }, 'Explore the posts'),
    h('div', { class: 'bar' }, searchForm(), chips, status, progress),
    frame.selection && h('p', { class: 'selection' }, frame.selection),
    toolbox.element,
    results,
  );
  load();
}
