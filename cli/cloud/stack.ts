import { CloudFormationClient, DescribeStacksCommand } from '@aws-sdk/client-cloudformation';
import { rootOf } from '../../shared/deployment/grants.ts';
import { OUTPUTS } from '../../shared/deployment/names.ts';
import { messageOf, UsageError } from '../../shared/errors.ts';

/** Gives an output by name, or says that the stack lacks it. */
export type OutputOf = (name: string, ifMissing?: string) => string;

/** For an output that only some stacks have. */
export function optionalOutput(outputOf: OutputOf, name: string): string | undefined {
  try {
    return outputOf(name);
  } catch (error) {
    if (error instanceof UsageError) return undefined;
    throw error;
  }
}

export function rootOfStack(outputOf: OutputOf): string {
  return rootOf(outputOf(OUTPUTS.bucket), optionalOutput(outputOf, OUTPUTS.prefix));
}

/** Looks up the deployed stack. */
export async function stackOutputs(stackName: string): Promise<OutputOf> {
  const client = new CloudFormationClient();
  try {
    const { Stacks = [] } = await client.send(new DescribeStacksCommand({ StackName: stackName }));
    return (name, ifMissing = 'is it a Tallybird stack?') => {
      const value = Stacks[0]?.Outputs?.find(({ OutputKey }) => OutputKey === name)?.OutputValue;
      if (!value) throw new UsageError(`the stack "${stackName}" has no output ${name}: ${ifMissing}`);
      return value;
    };
  } catch (cause) {
    if (/does not exist/.test(messageOf(cause))) {
      throw new UsageError(
        `there is no stack "${stackName}" in ${await client.config.region()}: run "npx cdk deploy", or give --stack`,
      );
    }
    throw new Error(
      `cannot look up the stack "${stackName}": ${messageOf(cause)}; check your AWS credentials and AWS_REGION`,
      { cause },
    );
  } finally {
    client.destroy();
  }
}
