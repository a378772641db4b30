import type { Format } from '../format.ts';
import { gkg } from './gkg.ts';
import { otherGdelt } from './other-gdelt.ts';

/** Formats with a firm signature, tried before those of posts. */
export const NEWS_FORMATS: readonly Format[] = [otherGdelt, gkg];

/** Formats that take any prose, tried last. */
export const TEXT_FORMATS: readonly Format[] = [];
