import { formatCount } from '../../../text/quantities.ts';
import { formatShare, type Tile } from '../figures.ts';
import type { FileRow, LanguageShare, Quality } from '../quality.ts';
import { h, headerRow, isolated, note, tiles } from './dom.ts';
import { paginate } from './pager.ts';
import { wideSection } from './section.ts';

const FILES_PER_PAGE = 12;
const NAMED_LANGUAGES = 3;

/** Whatever has no colour of its own is the meter's grey background. */
function languageMix(languages: readonly LanguageShare[]): HTMLElement[] {
  const described = languages.map(({ name, share }) => `${name} ${formatShare(share)}`);
  const parts = languages
    .filter(({ colour }) => colour >= 0)
    .map(({ share, colour }) => {
      const part = h('span', { class: `series-${colour}` });
      part.style.width = `${share * 100}%`;
      return part;
    });
  const meter = h('div', { class: 'meter', title: described.join(', '), 'aria-hidden': 'true' }, ...parts);
  const named = languages
    .slice(0, NAMED_LANGUAGES)
    .flatMap(({ name, share }, index) => [index > 0 && ', ', isolated(name), ` ${formatShare(share)}`]);
  return [meter, h('p', { class: 'note' }, ...named, languages.length > NAMED_LANGUAGES && ', …')];
}

function fileRow({ name, about, records, skipped, languages, flags }: FileRow, hasPosts: boolean): HTMLElement {
  const counts = {
    Records: records,
    Notices: skipped.notice,
    Incomplete: skipped.incomplete,
    Malformed: skipped.malformed,
  };
  const badges = flags.flatMap((flag) => [' ', h('strong', { class: 'flag' }, flag)]);
  return h(
    'tr',
    { class: flags.length > 0 && 'flagged' },
    h('th', { scope: 'row' }, isolated(name), h('p', { class: 'note' }, about, ...badges)),
    ...Object.entries(counts).map(([column, count]) =>
      h('td', { 'data-column': column, class: count === 0 && 'zero' }, formatCount(count)),
    ),
    hasPosts && h('td', { class: 'mix' }, ...(languages.length > 0 ? languageMix(languages) : [])),
  );
}

function examplesList(examples: Quality['examples']): HTMLElement {
  const item = ({ kind, file, offset, reason }: Quality['examples'][number]) =>
    h('li', {}, `${kind}: `, isolated(file), ` at byte ${formatCount(offset)}: `, isolated(reason));
  return h('details', {}, h('summary', {}, 'The first skipped lines of each kind'), h('ul', {}, ...examples.map(item)));
}

export function qualitySection(
  { notes, legend, files, examples }: Quality,
  readingTiles: readonly Tile[],
): HTMLElement {
  const hasPosts = legend.length > 0;
  const body = h('tbody');
  const controls = paginate(body, {
    name: 'files',
    items: files,
    pageSize: FILES_PER_PAGE,
    titleOf: (_, index) => formatCount(index + 1),
    render: (file) => fileRow(file, hasPosts),
  });
  const columns = ['File', 'Records', 'Notices', 'Incomplete', 'Malformed', ...(hasPosts ? ['Languages'] : [])];
  const keys = legend.map((name, colour) => h('li', { class: `series-${colour}` }, isolated(name)));
  const hasOthers = files.some(({ languages }) => languages.some(({ colour }) => colour < 0));
  const content = h(
    'div',
    { class: 'card' },
    h('table', { class: 'grid files', 'aria-label': 'Input files' }, h('thead', {}, headerRow(columns)), body),
    hasPosts && h('ul', { class: 'legend' }, ...keys, hasOthers && h('li', { class: 'series-other' }, 'Others')),
    examples.length > 0 && examplesList(examples),
  );
  return wideSection(
    { id: 'quality', title: 'Data quality' },
    controls,
    readingTiles.length > 0 && tiles(readingTiles),
    ...notes.map(note),
    content,
  );
}
