import * as v from 'valibot';

/** The sections of a command's help, in their order. */
export const HEADINGS = [
  'Options',
  'Which posts',
  'What is ranked',
  'How it is counted',
  'Acting together',
  'Output',
  'Windows',
  'News',
  'Reading',
  'AWS',
  'Running (these never change a result)',
] as const;
export type Heading = (typeof HEADINGS)[number];

/** A type of value: how a request gives it, and how a flag spells it. */
export interface Kind<Schema extends v.GenericSchema = v.GenericSchema> {
  schema: Schema;
  /** What the help calls the flag's argument. A switch has none. */
  argument?: string;
  /** Turns the flag's argument into a value, or throws a `UsageError` with advice. By default the text is the value. */
  read?(text: string, earlier?: string[]): unknown;
  /** The command line itself lists these and refuses anything else. */
  choices?: readonly string[];
}

export interface Declaration {
  kind: Kind;
  help: string;
  /** By default the flag is the field's name with hyphens. One that starts with `--no-` sets its field to false. */
  flag?: `--${string}`;
  /** A better word for the argument than its kind has. */
  argument?: string;
  /** The help names it, too. */
  default?: string | number;
  /**
   * A run warns of an option that none of its jobs, inputs and outputs used. One for the whole `run` always has an
   * effect, and one for the `output` has none without `--out`.
   */
  scope?: 'run' | 'output';
  /** The value is a file that the run reads, so it is made absolute, uploaded, and checked against a stack's grants. */
  isReadFile?: true;
  /** The value that names no file. A file of that name is written as `./name`. */
  noFile?: string;
}

export type DeclaredOption = Declaration & { flag: string; heading: Heading };

/** The entries of an object schema. Those that `options` made carry their declarations. */
export type OptionEntries = Record<string, v.ObjectEntries[string] & { declared?: DeclaredOption }>;
export type ValuesOf<Entries extends v.ObjectEntries> = v.InferOutput<v.ObjectSchema<Entries, undefined>>;

type EntriesOf<Table extends Record<string, Declaration>> = {
  [Field in keyof Table]: v.OptionalSchema<
    Table[Field]['kind']['schema'],
    Table[Field] extends { default: infer Value extends v.InferInput<Table[Field]['kind']['schema']> }
      ? Value
      : undefined
  >;
};

/** Declares the options of one section of the help. The result is the entries of their schema. */
export function options<Table extends Record<string, Declaration>>(heading: Heading, table: Table): EntriesOf<Table> {
  const entries = Object.entries(table).map(([field, declaration]) => {
    const { flag = `--${field.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}` } = declaration;
    const declared: DeclaredOption = { ...declaration, flag: flag as `--${string}`, heading };
    return [field, { ...v.optional(declaration.kind.schema, declaration.default), declared }];
  });
  return Object.fromEntries(entries);
}

/** The declarations among a schema's entries, by their fields. */
export function declarationsIn(entries: OptionEntries): Map<string, DeclaredOption> {
  return new Map(Object.entries(entries).flatMap(([field, { declared }]) => (declared ? [[field, declared]] : [])));
}

export function isNegated({ flag }: DeclaredOption): boolean {
  return flag.startsWith('--no-');
}
