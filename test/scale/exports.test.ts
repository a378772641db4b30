import { testAtScale } from './limits.ts';

testAtScale('CSV export', 100e9, { export: 'csv' });
testAtScale('Parquet export', 100e9, { export: 'parquet' });
testAtScale('whole rankings and a network', 100e9, { jobs: ['bigrams', 'retweetNetwork'], top: 'all' });
