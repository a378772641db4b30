import { formatCount } from '../../../text/quantities.ts';
import { fill, h } from './dom.ts';

interface Paging<Item> {
  /** What the items are, for screen readers. */
  name: string;
  items: readonly Item[];
  pageSize: number;
  firstPage?: number;
  /** Names an item in the list of pages. */
  titleOf(item: Item, index: number): string;
  render(item: Item): HTMLElement;
}

/** Fills `target` with a page of items at a time, and returns the controls if there is more than one. */
export function paginate<Item>(target: HTMLElement, paging: Paging<Item>): HTMLElement | undefined {
  const { name, items, pageSize, firstPage = 0, titleOf, render } = paging;
  const pageCount = Math.ceil(items.length / pageSize);
  const option = (_: unknown, page: number) => {
    const ends = new Set([page * pageSize, Math.min(items.length, (page + 1) * pageSize) - 1]);
    return h('option', {}, [...ends].map((index) => titleOf(items[index]!, index)).join(' – '));
  };
  const select = h('select', { 'aria-label': `Page of ${name}` }, ...Array.from({ length: pageCount }, option));
  const previous = h('button', { type: 'button', 'aria-label': `Previous page of ${name}` }, '‹');
  const next = h('button', { type: 'button', 'aria-label': `Next page of ${name}` }, '›');

  function turnTo(page: number): void {
    if (page < 0 || page >= pageCount) return;
    select.selectedIndex = page;
    // A truly disabled button would drop the keyboard's focus.
    previous.setAttribute('aria-disabled', String(page === 0));
    next.setAttribute('aria-disabled', String(page === pageCount - 1));
    fill(target, ...items.slice(page * pageSize, (page + 1) * pageSize).map(render));
  }
  select.addEventListener('change', () => turnTo(select.selectedIndex));
  previous.addEventListener('click', () => turnTo(select.selectedIndex - 1));
  next.addEventListener('click', () => turnTo(select.selectedIndex + 1));
  turnTo(firstPage);
  if (pageCount <= 1) return undefined;
  // Paper cannot be paged through.
  addEventListener('beforeprint', () => target.isConnected && fill(target, ...items.map(render)));
  addEventListener('afterprint', () => turnTo(select.selectedIndex));
  const total = h('span', { class: 'note' }, `of ${formatCount(items.length)}`);
  return h('div', { class: 'pager' }, previous, select, next, total);
}
