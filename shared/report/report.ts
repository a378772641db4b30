import { escapeText } from 'entities/escape';
import type { Summary } from '../results/summary.ts';

/** The text of `report.html`. */
export function renderReport(summary: Summary): string {
  return `<!doctype html><meta charset="utf-8"><title>Tallybird</title><pre>${escapeText(JSON.stringify(summary, null, 2))}</pre>\n`;
}
