import type { ExportColumn, ExportRow } from './columns.ts';

/** What a file's tail needs to know of a block. It is stored as JSON. */
export type BlockNote = unknown;

/**
 * An export is a head, blocks of rows and a tail. Mappers write the blocks in their final form, so that the
 * publisher can join them without reading them.
 */
export interface ExportFormat {
  columns: readonly ExportColumn[];
  head: Uint8Array | string;
  encode(rows: readonly ExportRow[]): { bytes: Uint8Array; note?: BlockNote };
  /** `notes` are those of all the blocks, in the order of the file. */
  tail?(notes: readonly BlockNote[]): Uint8Array;
}
