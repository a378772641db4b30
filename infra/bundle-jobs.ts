// A program of its own, since synthesis is synchronous and bundling is not: bundle-jobs <folder's URL> <file>…
import { bundleJobFiles } from '../shared/deployment/job-files.ts';
import { messageOf } from '../shared/errors.ts';

const [folder = '', ...files] = process.argv.slice(2);
try {
  await bundleJobFiles(files, folder);
  // A job file may have left a timer running.
  process.exit(0);
} catch (error) {
  console.error(messageOf(error));
  process.exit(2);
}
