import type { Job, Row } from '../jobs/job.ts';
import type { ResultFolder } from './folder.ts';

export interface RankingFiles {
  add(rows: readonly Row[]): Promise<void>;
  end(): Promise<void>;
}

/** Opens a job's CSV, and its extra file if it has one. */
export async function rankingFiles(folder: ResultFolder, job: Job): Promise<RankingFiles> {
  // Loaded on demand: a run without an output writes no CSV.
  const { csvHeader, csvRows } = await import('./csv.ts');
  const csv = await folder.create(`${job.name}.csv`);
  await csv.write(csvHeader(job.columns));
  const extra = job.extraFile && { writer: await folder.create(job.extraFile.name), text: job.extraFile.start() };
  return {
    async add(rows) {
      await csv.write(csvRows(job.columns, rows));
      await extra?.writer.write(rows.map((row) => extra.text.add(row)).join(''));
    },
    async end() {
      await extra?.writer.write(extra.text.end());
    },
  };
}
