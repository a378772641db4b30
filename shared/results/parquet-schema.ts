import type { SchemaElement } from 'hyparquet-writer';

const TEXT = { type: 'BYTE_ARRAY', converted_type: 'UTF8' } as const;

/** How the exports and the tables store each type of column, or each item of a list. */
export const LEAVES = {
  text: TEXT,
  texts: TEXT,
  instant: {
    type: 'INT64',
    converted_type: 'TIMESTAMP_MILLIS',
    logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: true, unit: 'MILLIS' },
  },
  integer: { type: 'INT64' },
  real: { type: 'DOUBLE' },
  boolean: { type: 'BOOLEAN' },
} as const satisfies Record<string, Partial<SchemaElement>>;

export function schemaOf(columns: readonly { name: string; type: keyof typeof LEAVES }[]): SchemaElement[] {
  const elements = columns.flatMap(({ name, type }): SchemaElement[] =>
    type === 'texts'
      ? [
          { name, repetition_type: 'OPTIONAL', converted_type: 'LIST', num_children: 1 },
          { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
          { name: 'element', repetition_type: 'OPTIONAL', ...TEXT },
        ]
      : [{ name, repetition_type: 'OPTIONAL', ...LEAVES[type] }],
  );
  return [{ name: 'root', num_children: columns.length }, ...elements];
}
