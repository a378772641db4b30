import { LANGUAGES, testAtScale } from './limits.ts';

testAtScale('filter', 100e9, { languages: LANGUAGES });
testAtScale('keepOriginal', 100e9, { languages: LANGUAGES, keepOriginal: true });
