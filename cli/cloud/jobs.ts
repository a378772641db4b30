import { OUTPUTS } from '../../shared/deployment/names.ts';
import { UsageError } from '../../shared/errors.ts';
import type { OwnJob } from '../../shared/jobs/own/definition.ts';
import { stackOutputs } from './stack.ts';

const HOW_TO_DEPLOY = 'list its file under "jobFiles" in the context of cdk.json, and run "npx cdk deploy"';

/** The user's own jobs that a stack was deployed with. */
export async function deployedJobs(stackName: string): Promise<OwnJob[]> {
  return JSON.parse((await stackOutputs(stackName)).optional(OUTPUTS.ownJobs) ?? '[]');
}

/** A run on AWS has only the stack's code, so that has to be the code that the user has in mind. */
export function refuseUndeployed(stack: string, deployed: OwnJob[], names: string[], fromFiles: OwnJob[]): void {
  for (const name of names) {
    const [there, here] = [deployed, fromFiles].map((jobs) => jobs.find((job) => job.name === name));
    if (!there) {
      const problem = here ? 'is not deployed' : 'is neither built in (see "tallybird jobs") nor deployed';
      throw new UsageError(`job "${name}" ${problem} in the stack "${stack}": ${HOW_TO_DEPLOY}`);
    }
    if (here && here.fingerprint !== there.fingerprint)
      throw new UsageError(
        `job "${name}" differs from the one in the stack "${stack}": run "npx cdk deploy" to deploy this one, or give --jobs ${name} in place of --job-file to run the deployed one`,
      );
  }
}
