import { Construct } from 'constructs';
import type { Foundation, Monitored, Watch } from './foundation.ts';

/** Live counting: Kinesis to DynamoDB. */
export class Stream extends Construct implements Monitored {
  /** Stack outputs, by name. */
  readonly outputs: Record<string, string> = {};
  readonly watch: Watch = { functions: [], graphs: [], alarms: [] };

  constructor(scope: Construct, id: string, _foundation: Foundation) {
    super(scope, id);
  }
}
