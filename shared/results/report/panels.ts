import type { Bar } from './figures.ts';
import type { Quote } from './wording.ts';

/** The rows that were ranked together. Its title names their group or period, if they have one. */
export type Panel = { title?: string } & ({ bars: Bar[] } | { quotes: Quote[] });

export function itemsOf(panel: Panel): (Bar | Quote)[] {
  return 'bars' in panel ? panel.bars : panel.quotes;
}

/** The panels whose rows count the most come first. */
export function busiestFirst(panels: readonly Panel[]): Panel[] {
  const sums = new Map(panels.map((panel) => [panel, itemsOf(panel).reduce((sum, { count }) => sum + count, 0)]));
  return [...panels].sort((a, b) => sums.get(b)! - sums.get(a)!);
}
