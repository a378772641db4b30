import type { Format } from '../format.ts';
import { brokenGkg } from './broken-gkg.ts';
import { feedList } from './feed-list.ts';
import { gkg } from './gkg.ts';
import { jsonFeed } from './json-feed.ts';
import { otherGdelt } from './other-gdelt.ts';
import { plainText, unbrokenText } from './plain-text.ts';
import { savedArticles } from './saved-articles.ts';
import { xmlFeed } from './xml-feed.ts';

/** Formats with a firm signature, tried before those of posts. */
export const NEWS_FORMATS: readonly Format[] = [otherGdelt, brokenGkg, gkg, xmlFeed, savedArticles, jsonFeed, feedList];

/** Formats that take any prose, tried last. */
export const TEXT_FORMATS: readonly Format[] = [unbrokenText, plainText];
