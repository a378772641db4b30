import { card, fill, grid, h, isolated, namedRow, note, tiles } from '../../../shared/results/report/browser/dom.ts';
import { ranking } from '../../../shared/results/report/browser/ranking.ts';
import { trendChart } from '../../../shared/results/report/browser/trend.ts';
import { formatCount, plural } from '../../../shared/text/quantities.ts';
import type { ShownRanking } from '../rankings.ts';
import { clockOf, timeFormatFor } from '../times.ts';
import type { Alert, LiveView } from '../view.ts';

function panel(id: string, title: string, unit: string, content: HTMLElement) {
  const footnote = note('');
  return {
    element: h('section', { id, 'aria-label': title }, card(h('h2', {}, isolated(title)), unit, content, footnote)),
    annotate: (text?: string) => fill(footnote, text),
  };
}

function alertTable(alerts: readonly Alert[], formatTime: (timeMs: number) => string): HTMLElement {
  const row = ({ label, peak, firstMs, lastMs, isActive }: Alert) => {
    const cells = [formatCount(peak), formatTime(firstMs), isActive ? 'latest' : formatTime(lastMs)];
    return namedRow(isolated(label), cells, isActive && 'active');
  };
  return grid(['Hashtag', 'Peak', 'From', 'Until'], alerts.map(row));
}

function jobPanel({ title, unit, bars }: ShownRanking, index: number): HTMLElement {
  const rows = ranking(title, unit);
  rows.show(bars);
  return panel(`job-${index}`, title, unit, bars.length > 0 ? rows.element : note('Nothing in this window.')).element;
}

/** The page's content. It is built once and updated in place, so focus and scrolling stay where they are. */
export function dashboard(): { element: HTMLElement; show(view: LiveView): void } {
  const [totals, alerts] = [h('div'), h('div')];
  const announcer = h('p', { class: 'unseen', role: 'alert' });
  const hashtags = ranking('Top hashtags', 'Uses');
  const languages = ranking('Languages', 'Posts');
  let formatTime = clockOf;
  const trend = trendChart((timeMs) => formatTime(timeMs));
  const panels = {
    hashtags: panel('hashtags', 'Top hashtags', 'uses', hashtags.element),
    trend: panel('trend', 'Trend', 'uses per window', trend.element),
    languages: panel('languages', 'Languages', 'posts', languages.element),
    alerts: panel('alerts', 'Alerts', 'in recent windows', alerts),
  };
  const [jobs, jobsNote] = [h('div', { id: 'jobs', class: 'panels' }), note('')];
  const usual = h('div', { class: 'panels' }, ...Object.values(panels).map(({ element }) => element));

  function show(view: LiveView): void {
    const windows = plural(view.trend.timesMs.length, 'window');
    formatTime = timeFormatFor(view.trend.timesMs, view.trend.stepMs);
    fill(totals, tiles(view.tiles));
    hashtags.show(view.hashtags);
    languages.show(view.languages);
    fill(jobs, ...view.rankings.map(jobPanel));
    fill(jobsNote, view.notes.rankings);
    trend.show(view.trend);
    fill(alerts, view.alerts.length > 0 && alertTable(view.alerts, formatTime));
    panels.hashtags.annotate(view.hashtags.length > 0 ? view.notes.hashtags : 'No post in this window has a hashtag.');
    panels.languages.annotate(view.notes.languages);
    panels.trend.annotate(
      `The last ${windows}, by their ends in UTC. A line breaks where its hashtag was not among the top ones, or there were no posts.`,
    );
    panels.alerts.annotate(
      view.alerts.length > 0 ? view.notes.alerts : 'No hashtag reached the threshold in recent windows.',
    );
    const active = view.alerts.filter(({ isActive }) => isActive).map(({ label }) => label);
    const announcement = active.length > 0 ? `Alert: ${active.sort().join(', ')}` : '';
    if (announcer.textContent !== announcement) fill(announcer, announcement);
  }
  return { element: h('div', {}, totals, usual, jobsNote, jobs, announcer), show };
}
