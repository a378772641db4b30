import { LANGUAGES, testAtScale } from './limits.ts';

testAtScale('filter on files of 25 MB', 25e6, { languages: LANGUAGES });
