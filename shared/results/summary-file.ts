import { forEachLine, lineBlocks } from '../bytes/lines.ts';
import { InputError } from '../errors.ts';
import type { Row } from '../jobs/job.ts';
import type { Storage } from '../storage/storage.ts';
import { safeJson } from '../text/safe-json.ts';
import type { RowText } from './row-text.ts';
import { SUMMARY_FILE, SUMMARY_VERSION, type Summary, type SummaryHead } from './summary.ts';

const ROW_INDENT = '      ';
const [SPACE, COMMA] = [0x20, 0x2c];
const OPENING = `{\n  "version": ${SUMMARY_VERSION},\n  "results": {`;

/** A job's part of `summary.json`. It has one row a line, since `--top all` can give more than fits in a string. */
export function summaryText(job: string, isFirstJob: boolean): RowText {
  return {
    file: SUMMARY_FILE,
    head: `${isFirstJob ? OPENING : ','}\n    "${job}": [`,
    text({ rows, number }) {
      if (rows.length === 0) return '';
      // One call for all rows is several times as fast. No string can hold what starts a row, for its bare quotes.
      const start = `{${safeJson(Object.keys(rows[0]!)[0])}:`;
      const lines = safeJson(rows).slice(1, -1).split(`},${start}`).join(`},\n${ROW_INDENT}${start}`);
      return `${number === 0 ? '' : ','}\n${ROW_INDENT}${lines}`;
    },
    tail: () => '\n    ]',
  };
}

/** What follows the rows. */
export function summaryEnd({ version: _, ...head }: SummaryHead, hasJobs: boolean): string {
  const fields = Object.entries(head).map(([key, value]) => `,\n  "${key}": ${safeJson(value)}`);
  return `${hasJobs ? '' : OPENING}\n  }${fields.join('')}\n}\n`;
}

function isRow(bytes: Buffer, start: number): boolean {
  for (let at = 0; at < ROW_INDENT.length; at++) if (bytes[start + at] !== SPACE) return false;
  return true;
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
  let omittedRows = 0;
  let job = '';
  for await (const { bytes } of lineBlocks(storage.read(location, { borrow: true }))) {
    // Neighbouring rows are parsed together, and those that nobody wants not at all.
    const run = { start: 0, end: 0, length: 0 };
    const takeRun = () => {
      const rows = rankings.at(-1)!;
      if (run.length === 0) return;
      omittedRows += Math.max(0, run.length - (maxRows - rows.length));
      run.length = 0;
      if (rows.length >= maxRows && !onOmitted) return;
      const text = bytes.toString('utf8', run.start, bytes[run.end - 1] === COMMA ? run.end - 1 : run.end);
      for (const row of JSON.parse(`[${text}]`)) rows.length < maxRows ? rows.push(row) : onOmitted?.(job, row);
    };
    forEachLine(bytes, (start, end) => {
      if (rankings.length > 0 && isRow(bytes, start)) {
        if (run.length++ === 0) run.start = start;
        run.end = end;
        return;
      }
      takeRun();
      const line = bytes.toString('utf8', start, end);
      frame.push(line);
      if (!line.endsWith('[')) return;
      rankings.push([]);
      job = line.split('"')[1]!;
    });
    takeRun();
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
