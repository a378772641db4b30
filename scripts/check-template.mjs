// Checks a synthesized template with cfn-lint, and its state machines with asl-validator.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import validate from 'asl-validator';

const [file] = process.argv.slice(2);
// W3005: the CDK spells out dependencies that a reference already implies.
execFileSync('.venv/bin/cfn-lint', ['--ignore-checks', 'W3005', '--template', file], { stdio: 'inherit' });

const resources = Object.values(JSON.parse(readFileSync(file, 'utf8')).Resources);
const standIn = (part) => (part['Fn::GetAtt'] ? 'arn:aws:lambda:us-east-1:123456789012:function:name' : 'aws');
for (const { Properties } of resources.filter(({ Type }) => Type === 'AWS::StepFunctions::StateMachine')) {
  const parts = Properties.DefinitionString['Fn::Join'][1];
  const definition = parts.map((part) => (typeof part === 'string' ? part : standIn(part)));
  const { isValid, errorsText } = validate(JSON.parse(definition.join('')));
  if (!isValid) throw new Error(errorsText());
}
console.log(`${file}: valid for cfn-lint and asl-validator`);
