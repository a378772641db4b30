import { MIB } from '../text/quantities.ts';

/** A twarc page is one line, so records can be far larger than a post. */
export const MAX_RECORD_BYTES = 64 * MIB;
/** For a cell that is cut into words or items, which then take up to a hundred times its size. */
export const MAX_TEXT_CHARACTERS = 4_000_000;
export const MAX_JSON_DEPTH = 512;
/** Also for a line of plain text, and for the text of a post whose names are wanted. */
export const MAX_ARTICLE_BYTES = 8 * MIB;
/** In one text. Each is tallied three times before anything can be written out. Prose has one in 60 bytes or so. */
export const MAX_NAMES_PER_TEXT = 500_000;
/** Leaves room for an article's unclosed `<br>` tags, each of which is a level to an XML parser. */
export const MAX_XML_DEPTH = 5000;

/** Posts shrink about 10 times; deflate cannot pass 1,032, and gets near that only on a run of one byte. */
export const MAX_DECOMPRESSION_RATIO = 1000;
/** Up to here any ratio is harmless. */
export const FREE_DECOMPRESSED_BYTES = 128 * MIB;
/** A real sheet shrinks about 10 times, since every cell has its own address. */
export const MAX_WORKBOOK_RATIO = 200;
/** For a workbook and its strings. */
export const MAX_WHOLE_FILE_BYTES = 512 * MIB;
/** A gzip file in a zip in a .tar.gz is 4. */
export const MAX_CONTAINER_DEPTH = 5;
/** The most that zstd can write, with `--long=31`. Memory is taken only as the window fills. */
export const MAX_ZSTD_WINDOW_BYTES = 2048 * MIB;

/** For a Parquet file that comes through a pipe or an archive. */
export const MAX_HELD_PARQUET_BYTES = 256 * MIB;
/** Parsed, a footer takes about twenty times its size. */
export const MAX_PARQUET_FOOTER_BYTES = 24 * MIB;
/** For one page of each column that is read. Most writers make pages of 1 MiB, and DuckDB of up to 100 MiB. */
export const MAX_PARQUET_PAGES_BYTES = 400 * MIB;
/** In the lists of one column of one row. */
export const MAX_PARQUET_ROW_VALUES = 1_000_000;
