import { ASSETS } from './assets.generated.ts';
import type { ShownSummary } from './leading-rows.ts';
import { contentPolicy, renderPage } from './page.ts';
import { reportView } from './view.ts';

/** The text of `report.html`: one file that opens offline. */
export function renderReport(summary: ShownSummary): string {
  return renderPage({
    title: 'Tallybird report',
    withoutScript: 'This report needs JavaScript. Its numbers are also in summary.json and the CSV files beside it.',
    assets: ASSETS,
    policy: contentPolicy(ASSETS),
    view: reportView(summary),
  });
}
