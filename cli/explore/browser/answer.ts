import { card, h, isolated, note, tiles } from '../../../shared/results/report/browser/dom.ts';
import { notice, resultSections } from '../../../shared/results/report/browser/parts.ts';
import { jobSections, wideSection } from '../../../shared/results/report/browser/section.ts';
import { timelineSection } from '../../../shared/results/report/browser/timeline.ts';
import type { Answer } from '../explorer.ts';
import { offerPeriods } from './periods.ts';

export const MORE_POSTS = 'more-posts';

function timeline({ report: { timelines }, periods }: Answer): HTMLElement | undefined {
  if (!timelines) return undefined;
  const section = timelineSection(timelines);
  offerPeriods(section, timelines.charts[0]!.columns, periods);
  return section;
}

function postsPanel({ posts, morePosts }: Answer): HTMLElement {
  const more = morePosts && h('a', { id: MORE_POSTS, class: 'button', href: morePosts }, 'More posts');
  return h(
    'div',
    { id: 'posts', class: 'sections', role: 'group', 'aria-label': 'Posts', tabindex: '0' },
    ...jobSections(posts),
    more,
  );
}

function saving({ command, notes, downloads }: Answer): HTMLElement {
  const copy = h('button', { type: 'button' }, 'Copy the command');
  const say = (outcome: string) => () => copy.replaceChildren(outcome);
  copy.addEventListener('click', () => navigator.clipboard.writeText(command).then(say('Copied'), say('Not copied')));
  const links = downloads.map(({ label, file }) =>
    h('a', { class: 'button', href: `save/${file}${location.search}`, download: file }, isolated(label)),
  );
  return wideSection(
    { id: 'save', title: 'Repeat or save this view' },
    undefined,
    card(
      undefined,
      undefined,
      h('code', {}, command),
      h('p', { class: 'buttons' }, copy, ...links),
      ...notes.map(note),
    ),
  );
}

/** The report's panels, with the posts beside them. */
export function answerParts(answer: Answer): HTMLElement[] {
  const { report, posts } = answer;
  const panels = h(
    'div',
    {},
    posts.length > 0 && h('a', { class: 'to-posts', href: '#posts' }, 'Skip to the posts'),
    notice('These results are incomplete', report.missing),
    tiles(report.tiles),
    timeline(answer),
    notice('Warnings', report.warnings),
    h('div', { class: 'sections' }, ...resultSections(report)),
  );
  return [
    h('div', { class: 'beside' }, panels, posts.length > 0 && postsPanel(answer)),
    h('div', { class: 'sections' }, saving(answer)),
  ];
}
