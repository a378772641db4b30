import { Names, Stack, Token } from 'aws-cdk-lib';
import { CfnDatabase, CfnTable } from 'aws-cdk-lib/aws-glue';
import { Construct } from 'constructs';
import { UsageError } from '../shared/errors.ts';
import type { ColumnType } from '../shared/jobs/job.ts';
import { selectJobs } from '../shared/jobs/requested.ts';
import { PARTITION_COLUMN, type Table, tablesOf } from '../shared/results/tables/schema.ts';
import type { CheckedQuestion } from './questions.ts';

const GLUE_TYPES: Record<ColumnType, string> = {
  text: 'string',
  integer: 'bigint',
  real: 'double',
  instant: 'timestamp',
  texts: 'array<string>',
};
const HIVE_PARQUET = 'org.apache.hadoop.hive.ql.io.parquet';

/** Athena works out the days' folders from this, so nothing has to register a new one. Its NOW is in UTC. */
const PROJECTION = {
  type: 'date',
  format: 'yyyy-MM-dd',
  range: '2000-01-01,NOW+1DAYS',
  interval: '1',
  'interval.unit': 'DAYS',
};

const sqlName = (name: string) => name.toLowerCase().replace(/\W/g, '_');

function tableInput(name: string, folder: string, { job, columns }: Table): CfnTable.TableInputProperty {
  const projection = Object.entries(PROJECTION).map(([key, value]) => [`projection.${PARTITION_COLUMN}.${key}`, value]);
  const location = `${folder}${job.name}/`;
  const template = `${location}${PARTITION_COLUMN}=\${${PARTITION_COLUMN}}/`;
  return {
    name,
    description: job.title,
    tableType: 'EXTERNAL_TABLE',
    parameters: {
      classification: 'parquet',
      'projection.enabled': 'true',
      ...Object.fromEntries(projection),
      'storage.location.template': template,
    },
    partitionKeys: [{ name: PARTITION_COLUMN, type: 'string' }],
    storageDescriptor: {
      location,
      columns: columns.map(({ name, type }) => ({ name: sqlName(name), type: GLUE_TYPES[type] })),
      inputFormat: `${HIVE_PARQUET}.MapredParquetInputFormat`,
      outputFormat: `${HIVE_PARQUET}.MapredParquetOutputFormat`,
      serdeInfo: { serializationLibrary: `${HIVE_PARQUET}.serde.ParquetHiveSerDe` },
    },
  };
}

/** A Glue database that is named after the stack, with a table for each ranking of each question. */
export class Tables extends Construct {
  readonly databaseName: string;

  constructor(scope: Construct, id: string, questions: readonly CheckedQuestion[]) {
    super(scope, id);
    const { stackName, account: catalogId } = Stack.of(this);
    // A nested stack has no name until it is deployed.
    const name = sqlName(Token.isUnresolved(stackName) ? Names.uniqueId(scope) : stackName);
    this.databaseName = new CfnDatabase(this, 'Database', { catalogId, databaseInput: { name } }).ref;
    for (const { asked, example } of questions) {
      for (const table of tablesOf(selectJobs(example).map(({ job }) => job))) {
        const name = sqlName(`${asked.name}_${table.job.name}`);
        if (this.node.tryFindChild(name))
          throw new UsageError(`two tables would be named ${name}: rename a question or a job`);
        const { databaseName } = this;
        new CfnTable(this, name, { catalogId, databaseName, tableInput: tableInput(name, example.tables!, table) });
      }
    }
  }
}
