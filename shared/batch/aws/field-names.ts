import { isNegated } from '../../options/declare.ts';
import { REQUEST_OPTIONS } from '../../request.ts';

// Messages are written for the command line. Whoever starts an execution wrote JSON, and has no flags to give.

const FLAGS_AND_FIELDS = Array.from(REQUEST_OPTIONS, ([field, option]): [string, string] => [
  option.flag,
  isNegated(option) ? `"${field}": false` : `"${field}"`,
]);

/** Turns `--skip-unreadable` into `"skipUnreadable"`. Other programs' flags, and file names, stay as they are. */
export function withFieldNames(message: string): string {
  const fields = new Map(FLAGS_AND_FIELDS);
  return message.replace(/(?<=^|[ (])--[a-z-]+(?=\.?$|\.? |[,;:)])/g, (flag) => fields.get(flag) ?? flag);
}

/** The way back, for a run that the command line started. */
export function withFlagNames(message: string): string {
  const flags = new Map(FLAGS_AND_FIELDS.map(([flag, field]) => [field, flag]));
  return message.replace(/(?<!setting )"[A-Za-z]+"(?:: false)?/g, (field) => flags.get(field) ?? field);
}
