import { forEachLine, lineBlocks } from '../bytes/lines.ts';
import { InputError } from '../errors.ts';
import type { Row } from '../jobs/job.ts';
import type { Storage } from '../storage/storage.ts';
import { safeJson } from '../text/safe-json.ts';
import type { RowText } from './row-text.ts';
import { SUMMARY_FILE, SUMMARY_VERSION, type Summary, type SummaryHead } from './summary.ts';

const ROW_INDENT = '      ';
const OPENING = `{\n  "version": ${SUMMARY_VERSION},\n  "results": {`;

/** A job's part of `summary.json`. It has one row a line, since `--top all` can give more than fits in a string. */
export function summaryText(job: string, isFirstJob: boolean): RowText {
  return {
    file: SUMMARY_FILE,
    head: `${isFirstJob ? OPENING : ','}\n    "${job}": [`,
    text: ({ rows, number }) =>
      rows.map((row, index) => `${number + index === 0 ? '' : ','}\n${ROW_INDENT}${safeJson(row)}`).join(''),
    tail: () => '\n    ]',
  };
}

/** What follows the rows. */
export function summaryEnd({ version: _, ...head }: SummaryHead, hasJobs: boolean): string {
  const fields = Object.entries(head).map(([key, value]) => `,\n  "${key}": ${safeJson(value)}`);
  return `${hasJobs ? '' : OPENING}\n  }${fields.join('')}\n}\n`;
}

/**
 * Reads a summary, keeping at most `maxRows` of each job. `omittedRows` counts the others, and `onOmitted` is given
 * each of them.
 */
export async function readSummary(
  storage: Storage,
  location: string,
  maxRows = Infinity,
  onOmitted?: (job: string, row: Row) => void,
): Promise<{ summary: Summary; omittedRows: number }> {
  const frame: string[] = [];
  const rankings: Row[][] = [];
  const rowIn = (line: string): Row => JSON.parse(line.endsWith(',') ? line.slice(0, -1) : line);
  let omittedRows = 0;
  let job = '';
  for await (const { bytes } of lineBlocks(storage.read(location, { borrow: true }))) {
    forEachLine(bytes, (start, end) => {
      const line = bytes.toString('utf8', start, end);
      const rows = rankings.at(-1);
      if (!rows || !line.startsWith(ROW_INDENT)) frame.push(line);
      else if (rows.length < maxRows) rows.push(rowIn(line));
      else {
        omittedRows++;
        onOmitted?.(job, rowIn(line));
      }
      if (!line.endsWith('[')) return;
      rankings.push([]);
      job = line.split('"')[1]!;
    });
  }
  const summary: Summary = JSON.parse(frame.join(''));
  if (summary.version !== SUMMARY_VERSION) {
    throw new InputError(
      `${location}: has summary format ${summary.version}, and this release reads ${SUMMARY_VERSION}`,
    );
  }
  summary.results = Object.fromEntries(Object.keys(summary.results).map((job, index) => [job, rankings[index] ?? []]));
  return { summary, omittedRows };
}
