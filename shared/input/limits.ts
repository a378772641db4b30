import { MIB } from '../text/quantities.ts';

/** A twarc page is one line, so records can be far larger than a post. */
export const MAX_RECORD_BYTES = 64 * MIB;
export const MAX_JSON_DEPTH = 512;
