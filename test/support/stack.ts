import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { App } from 'aws-cdk-lib';
import { Template } from 'aws-cdk-lib/assertions';
import { createStack } from '../../infra/stack.ts';

/** The template that `cdk synth` gives with cdk.json's context and these settings. */
export function synthesize(settings = {}, prepare = (_app) => {}) {
  const outdir = mkdtempSync(join(tmpdir(), 'tallybird-synth-'));
  try {
    const context = {
      ...JSON.parse(readFileSync('cdk.json', 'utf8')).context,
      'aws:cdk:disable-asset-staging': true,
      ...settings,
    };
    const app = new App({ outdir, context });
    const stack = createStack(app);
    prepare(app);
    return Template.fromStack(stack);
  } finally {
    rmSync(outdir, { recursive: true, force: true });
  }
}

export function propertiesOf(template, type) {
  return Object.values(template.findResources(type)).map(({ Properties }) => Properties);
}

/** A string property with each reference replaced by what `name` makes of its logical id. */
export function flattened(value, name = (id) => id) {
  if (typeof value === 'string') return value;
  if (value['Fn::Join']) return value['Fn::Join'][1].map((part) => flattened(part, name)).join(value['Fn::Join'][0]);
  const id = value.Ref ?? value['Fn::GetAtt']?.[0] ?? 'computed';
  return id === 'AWS::Partition' ? 'aws' : name(id);
}

export function definitionOf(template) {
  const [{ DefinitionString }] = propertiesOf(template, 'AWS::StepFunctions::StateMachine');
  return JSON.parse(
    flattened(DefinitionString, (id) =>
      /Function/.test(id) ? `arn:aws:lambda:us-east-1:123456789012:function:${id.slice(-40)}` : id,
    ),
  );
}
