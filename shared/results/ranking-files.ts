import type { AskedJob } from '../jobs/asked.ts';
import type { Row, RowFile } from '../jobs/job.ts';
import { csvHeader, csvRows } from './csv.ts';
import type { RowText } from './row-text.ts';

function extraText(file: RowFile): RowText {
  const after = (previous: Row | undefined) => {
    const text = file.start();
    if (previous) text.add(previous);
    return text;
  };
  return {
    file: file.name,
    head: '',
    text({ rows, previous }) {
      const text = after(previous);
      return rows.map((row) => text.add(row)).join('');
    },
    tail: (last) => after(last).end(),
  };
}

/** A job's CSV, and its extra file if it has one. */
export function rankingTexts({ name, columns, extraFile }: AskedJob): RowText[] {
  const csv: RowText = { file: `${name}.csv`, head: csvHeader(columns), text: ({ rows }) => csvRows(columns, rows) };
  return extraFile ? [csv, extraText(extraFile)] : [csv];
}
