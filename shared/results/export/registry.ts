import type { ExportFormat } from './format.ts';

/** Each is loaded on demand: most runs export nothing. */
const EXPORT_FORMATS = {
  csv: async () => (await import('./csv.ts')).csv,
  parquet: async () => (await import('./parquet.ts')).parquet,
} satisfies Record<string, () => Promise<ExportFormat>>;

export function loadExportFormat(name: keyof typeof EXPORT_FORMATS): Promise<ExportFormat> {
  return EXPORT_FORMATS[name]();
}
