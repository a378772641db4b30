import { MIB } from '../text/quantities.ts';

/** A twarc page is one line, so records can be far larger than a post. */
export const MAX_RECORD_BYTES = 64 * MIB;
export const MAX_JSON_DEPTH = 512;

/** Posts shrink about 10 times; deflate cannot pass 1,032, and gets near that only on a run of one byte. */
export const MAX_DECOMPRESSION_RATIO = 1000;
/** Up to here any ratio is harmless. */
export const FREE_DECOMPRESSED_BYTES = 128 * MIB;
/** A gzip file in a zip in a .tar.gz is 4. */
export const MAX_CONTAINER_DEPTH = 5;
/** The most that zstd itself decodes without `--long`. */
export const MAX_ZSTD_WINDOW_BYTES = 128 * MIB;
