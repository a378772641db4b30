import type { JobOptions } from '../../jobs/options.ts';
import { exportColumns } from './columns.ts';
import type { ExportFormat } from './format.ts';

/** Each is loaded on demand: most runs export nothing. */
const EXPORT_FORMATS = {
  csv: async () => (await import('./csv.ts')).csv,
  parquet: async () => (await import('./parquet.ts')).parquet,
};

export async function loadExportFormat(name: keyof typeof EXPORT_FORMATS, options: JobOptions): Promise<ExportFormat> {
  return (await EXPORT_FORMATS[name]())(exportColumns(options));
}
