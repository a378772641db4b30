import type { Format } from '../format.ts';

/** Formats with a firm signature, tried before those of posts. */
export const NEWS_FORMATS: readonly Format[] = [];

/** Formats that take any prose, tried last. */
export const TEXT_FORMATS: readonly Format[] = [];
