// AssemblyScript. All that works on the text of records. It is one module, so that it all sees one memory.
export { forgetFields } from './fields';
export { findTabs, listNames } from './gkg';
export { claimSlot } from './memo';
export { findTexts, gather, joinPrefixes, listDigits, listTimes, listWrittenTimes, placeValues, unpackDeltas, unpackRuns } from './parquet';
export { unlz4, unsnappy } from './parquet-codecs';
export { beginValues, listBytes, listLanguages, listOwnValues, listSigned, PLAIN_LISTED, PLAIN_LISTED_BYTES, PLAIN_LISTED_ENDS, PLAIN_ODD_POSTS, PLAIN_PREFIXES } from './plain/columns';
export { takePlainLines } from './plain/json';
export { PLAIN_BYTES, PLAIN_ENDS, PLAIN_PLACES, PLAIN_POSTS } from './plain/post';
export { PLAIN_EVIDENCE, takePlainCells, takePlainRows } from './plain/rows';
export { countLanguages, keepLanguages, keepNumbers, PLAIN_NOTES, summarise } from './plain/select';
export { afterSpace, ROW, scanRow, setSyntax, unquote } from './rows';
export { KINDS, scan, scanItem, SPANS, track } from './scanner';
export { decodeString, decodeToUtf8 } from './strings';
export { copy, copyText, digitsOf, isAscii, isDigits, isUtf8, lowerAscii, nextWordWithSign, quoteAsJson, repeatHash, WORD_END } from './text';
export { usualTime } from './times';

export const FREE_MEMORY = __heap_base;
