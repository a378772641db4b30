import { embeddedView, fill } from '../../../shared/results/report/browser/dom.ts';
import { notice } from '../../../shared/results/report/browser/parts.ts';
import type { PageView } from '../server.ts';
import { replaced } from './address.ts';
import { showExplorer } from './page.ts';

/** Unlike a cookie, this storage is not shared with the other ports of this machine. A browser may refuse it. */
function latestToken(accepted?: string): string | null {
  try {
    if (accepted) localStorage.setItem('token', accepted);
    return localStorage.getItem('token');
  } catch {
    return null;
  }
}

const view = embeddedView<PageView>();
const given = new URLSearchParams(location.search).get('token');
if ('refusal' in view) {
  const token = latestToken();
  if (token && token !== given) location.replace(replaced({ token }));
  else fill(document.querySelector('main')!, notice('This view cannot be shown', [view.refusal]));
} else {
  latestToken(given!);
  showExplorer(view);
}
