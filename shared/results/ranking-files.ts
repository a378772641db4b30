import type { AskedJob } from '../jobs/asked.ts';
import type { RowFile } from '../jobs/job.ts';
import { csvHeader, csvRows } from './csv.ts';
import type { RowText } from './row-text.ts';

function extraText(file: RowFile): RowText {
  return {
    file: file.name,
    head: '',
    text: ({ rows, previous }) => rows.map((row, index) => file.text(row, rows[index - 1] ?? previous)).join(''),
    tail: (last) => (last ? file.end : ''),
  };
}

/** A job's CSV, and its extra file if it has one. */
export function rankingTexts({ name, columns, extraFile }: AskedJob): RowText[] {
  const csv: RowText = { file: `${name}.csv`, head: csvHeader(columns), text: ({ rows }) => csvRows(columns, rows) };
  return extraFile ? [csv, extraText(extraFile)] : [csv];
}
