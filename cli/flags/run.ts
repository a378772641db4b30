import type { Command } from 'commander';
import { DEFAULT_CONCURRENCY } from '../../shared/batch/aws/sizing.ts';
import { COUNT_NAMES } from '../../shared/jobs/options.ts';
import { EXPORT_FORMAT_NAMES, REQUEST_FIELDS } from '../../shared/request.ts';
import { PERIOD_UNITS } from '../../shared/selection/periods.ts';
import type { RequestWithJobFiles } from '../own-jobs.ts';
import { addCloudFlags } from './cloud.ts';
import { addNewsFlags } from './news.ts';
import { addReadingFlags } from './reading.ts';
import { addSelectionFlags } from './selection.ts';
import { byteSize, dollars, files, list, positiveInteger, top } from './values.ts';

/** The flags of `run`, grouped by the choices that a user makes. */
export function addRunFlags(command: Command): Command {
  addSelectionFlags(command)
    .option('--lang <es,ca>', 'in one of these languages; each is ranked by itself', list)
    .option('--detect-language', 'first give a language to the posts that have none')
    .option('--unique', 'count a post once, however often it is in the input')

    .optionsGroup('What is ranked:')
    .option('--jobs <a,b>', 'jobs that "tallybird jobs" lists, or all, or default for the usual ones', list)
    .option('--job-file <file>', 'also run your own job, in JavaScript or TypeScript; repeatable', files)
    .option('--include-retweets', 'words and bigrams: count the text of retweets too')
    .option('--clean', 'bigrams: trim punctuation; leave out links, mentions and stop words')

    .optionsGroup('How it is counted:')
    .option(`--count <${COUNT_NAMES.join('|')}>`, 'with accounts, an author adds at most one to a row (default: uses)')
    .option('--by <period>', `rank each period by itself: ${PERIOD_UNITS.join(', ')}`)

    .optionsGroup('Output:')
    .option('--top <N|all>', 'rows in each ranking (default: 10)', top)
    .option('--out <folder>', 'write a report, CSV files and the summary to a folder or an s3:// prefix')
    .option('--force', 'replace the results in an occupied --out folder')
    .option('--json', 'print the summary as JSON instead of tables')
    .option(`--export <${EXPORT_FORMAT_NAMES.join('|')}>`, 'write the selected posts to --out as one table')
    .option('--keep-original', "filter: write the input's own records")
    .option('--pseudonymise <keyfile>', 'replace account ids and handles in all results by a hash with this key');

  return addCloudFlags(addReadingFlags(addNewsFlags(command)), 'run on the deployed stack; local inputs are uploaded')
    .option('--max-dollars <N>', 'refuse to run if the estimated cost is higher', dollars)
    .option('--dry-run', 'print the plan with a model of its time and cost on AWS, and run nothing')
    .option('--concurrency <N>', `--dry-run: Lambdas at once (default: ${DEFAULT_CONCURRENCY})`, positiveInteger)

    .optionsGroup('Running (these never change a result):')
    .option('--cache <folder>', 'keep partial counts here, to reuse them or to resume an interrupted run')
    .option('--workers <N>', 'threads that count (default: one for each core)', positiveInteger)
    .option('--split-size <bytes>', 'input for each mapper, such as 64MB', byteSize)
    .option('--partitions <N>', 'combiners, up to 256', positiveInteger);
}

/** A flag sets the request field of the same name, except for these three. */
export function requestOf(input: string[], command: Command): RequestWithJobFiles {
  const { lang: languages, out: output, jobFile: jobFiles, ...flags } = command.opts();
  const fields = Object.entries({ ...flags, languages, output }).filter(([name]) => REQUEST_FIELDS.includes(name));
  return { ...Object.fromEntries(fields), input, jobFiles };
}
