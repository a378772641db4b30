import { CloudFormationClient, DescribeStacksCommand } from '@aws-sdk/client-cloudformation';
import { messageOf, UsageError } from '../../shared/errors.ts';

/** Looks up the deployed stack. The result gives an output by name, or says that the stack lacks it. */
export async function stackOutputs(stackName: string): Promise<(name: string, ifMissing?: string) => string> {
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
