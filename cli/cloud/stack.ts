import { CloudFormationClient, DescribeStacksCommand } from '@aws-sdk/client-cloudformation';
import { rootOf } from '../../shared/deployment/grants.ts';
import { OUTPUTS } from '../../shared/deployment/names.ts';
import { messageOf, UsageError } from '../../shared/errors.ts';

export interface StackOutputs {
  /** For an output that only some stacks have. */
  optional(name: string): string | undefined;
  /** Gives an output by name, or says that the stack lacks it. */
  required(name: string, ifMissing?: string): string;
}

export function rootOfStack({ required, optional }: StackOutputs): string {
  return rootOf(required(OUTPUTS.bucket), optional(OUTPUTS.prefix));
}

/** Looks up the deployed stack. */
export async function stackOutputs(stackName: string): Promise<StackOutputs> {
  const client = new CloudFormationClient();
  try {
    const { Stacks = [] } = await client.send(new DescribeStacksCommand({ StackName: stackName }));
    const optional = (name: string) =>
      Stacks[0]?.Outputs?.find(({ OutputKey }) => OutputKey === name)?.OutputValue || undefined;
    const required = (name: string, ifMissing = 'is it a Tallybird stack?') => {
      const value = optional(name);
      if (!value) throw new UsageError(`the stack "${stackName}" has no output ${name}: ${ifMissing}`);
      return value;
    };
    return { optional, required };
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
