import { foldText } from '../engine/words/tokeniser.ts';
import type { InputRecord, Post } from '../records.ts';
import { plainlySpelled } from '../text/links.ts';
import {
  type FieldOptions,
  isFieldName,
  isReadByFormats,
  type Origin,
  type ValuesReader,
  valuesReader,
} from './fields.ts';
import { idInLabel, namesakeLabel } from './identity.ts';

const CONDITION = /^(.+?)(!=|>=|<=|=|>|<)(.*)$/s;
const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)\.?(\d*)(?:e([+-]?\d+))?$/i;
const MAX_KNOWN_WORDS = 50_000;
/** People write these fields' values with their signs. */
const SIGNS = new Map(Object.entries({ hashtag: /^#/, mention: /^@/, user: /^@/ }));

export interface Condition {
  field: string;
  operator: '=' | '!=' | '>' | '>=' | '<' | '<=';
  /** An empty one stands for no value. */
  values: string[];
}

/** A decimal number of any length, as 0.`digits` × 10^`exponent`. */
interface Decimal {
  sign: number;
  digits: string;
  exponent: number;
}

function decimalOf(text: string): Decimal | undefined {
  const match = DECIMAL.exec(text);
  if (!match) return undefined;
  const [, sign, whole = '', fraction = '', exponent = '0'] = match;
  const digits = (whole + fraction).replace(/^0+/, '');
  if (digits === '') return { sign: 0, digits, exponent: 0 };
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return {
    sign: sign === '-' ? -1 : 1,
    digits: digits.slice(0, end),
    exponent: digits.length - fraction.length + Number(exponent),
  };
}

export function numberIn(text: string): number | undefined {
  return DECIMAL.test(text) ? Number(text) : undefined;
}

/** Exact also for ids, which have more digits than a double. */
function compareNumbers(a: string, b: string): number {
  const roughly = Number(a) - Number(b);
  if (roughly) return roughly;
  const [left, right] = [decimalOf(a)!, decimalOf(b)!];
  const byDigits = left.digits < right.digits ? -1 : Number(left.digits > right.digits);
  return left.sign - right.sign || left.sign * (left.exponent - right.exponent || byDigits);
}

/** The same for values that are equal in any case, or as numbers. */
function comparableValue(value: string): string {
  const decimal = decimalOf(value);
  if (decimal) return `\0${decimal.sign} ${decimal.digits} ${decimal.exponent}`;
  return /^[ -~]*$/.test(value) ? value.toLowerCase() : foldText(value);
}

/** Gives nothing for a text that is no condition. */
export function parseCondition(text: string): Condition | undefined {
  const [, field = '', operator, given = ''] = CONDITION.exec(text) ?? [];
  if (!isFieldName(field) || /^\s*[!=<>]/.test(field) || /^[=<>]/.test(given)) return undefined;
  const values = given.split(/(?<!\\),/).map((value) => value.replaceAll('\\,', ',').trim());
  const comparesNumbers = operator !== '=' && operator !== '!=';
  if (comparesNumbers && (values.length > 1 || numberIn(values[0]!) === undefined)) return undefined;
  return { field: field.trim(), operator: operator as Condition['operator'], values };
}

/** The reverse of `parseCondition`. */
export function conditionText({ field, operator, values }: Condition): string {
  const text = values.map((value) => value.replaceAll(',', '\\,')).join(',');
  return field + operator + (/^[=<>]/.test(text) ? ` ${text}` : text);
}

function valuesTest({ field, operator, values: wanted }: Condition, warn: (message: string) => void) {
  if (operator === '=' || operator === '!=') {
    const sign = SIGNS.get(field) ?? /^/;
    const asCounted = (value: string) => (field === 'link' ? plainlySpelled(value) : value.replace(sign, ''));
    const equal = new Set(wanted.map(asCounted).map(comparableValue));
    // Words repeat, and folding one costs more than looking it up.
    const known = new Map<string, boolean>();
    const isWanted = (value: string) => {
      let answer = known.get(value);
      if (answer === undefined) {
        answer = equal.has(comparableValue(value));
        if (field === 'word' && known.size < MAX_KNOWN_WORDS) known.set(value, answer);
      }
      return answer;
    };
    return (values: readonly string[]) =>
      (values.length === 0 ? equal.has('') : values.some(isWanted)) === (operator === '=');
  }
  const [bound, side, takesEqual] = [wanted[0]!, operator.startsWith('>') ? 1 : -1, operator.endsWith('=')];
  const passes = (value: string) => {
    const beyond = DECIMAL.test(value) ? side * compareNumbers(value, bound) : -1;
    return beyond > 0 || (takesEqual && beyond === 0);
  };
  return (values: readonly string[]) => {
    if (values.some(passes)) return true;
    if (values.some((value) => !DECIMAL.test(value))) warn(`--where left out records whose "${field}" is not a number`);
    return false;
  };
}

/** Missing where a word could meet the condition without being spelled as one of its values. */
function soughtWords({ values }: Condition): string[] | undefined {
  return values.every((value) => value && !DECIMAL.test(value)) ? values.map(comparableValue) : undefined;
}

/** `user=ada (9001)` means the account with that id, whatever its handle was. Adds that id to the condition's values. */
function alsoByLabel({ field, values }: Condition, read: ValuesReader): ValuesReader {
  const ids = field === 'user' ? values.flatMap((value) => idInLabel(value) ?? []) : [];
  if (ids.length === 0) return read;
  values.push(...ids.map((id) => namesakeLabel('', id)));
  return (record, origin) => [
    ...read(record, origin),
    ...(record.kind === 'post' && record.userId ? [namesakeLabel('', record.userId)] : []),
  ];
}

function alsoAsShown(read: ValuesReader, shownAs: (post: Post) => Post): ValuesReader {
  return (record, origin) => [
    ...read(record, origin),
    ...(record.kind === 'post' ? read(shownAs(record), origin) : []),
  ];
}

/** The whole numbers that meet a comparison with a whole number. */
function rangeOf({ operator, values: [bound = ''] }: Condition): ConditionTest['range'] {
  if (operator === '=' || operator === '!=' || !/^-?\d{1,15}$/.test(bound)) return undefined;
  const gap = operator.endsWith('=') ? 0 : 1;
  return operator.startsWith('>') ? [Number(bound) + gap, Infinity] : [-Infinity, Number(bound) - gap];
}

export interface ConditionTest {
  field: string;
  isMet(record: InputRecord, origin: Origin): boolean;
  range: [least: number, most: number] | undefined;
}

/** A test for each condition of `--where`. With `shownAs`, pseudonyms meet them too. */
export function conditionTests(
  options: FieldOptions & { where?: readonly string[] },
  warn: (message: string) => void,
  shownAs?: (post: Post) => Post,
): ConditionTest[] {
  return (options.where ?? []).map((text) => {
    const condition = parseCondition(text)!;
    const read = alsoByLabel(
      condition,
      valuesReader(condition.field, { ...options, soughtWords: soughtWords(condition) }),
    );
    const isDisguised = shownAs && (condition.field === 'channel' || !isReadByFormats(condition.field));
    const [valuesOf, passes] = [isDisguised ? alsoAsShown(read, shownAs) : read, valuesTest(condition, warn)];
    return {
      field: condition.field,
      isMet: (record, origin) => passes(valuesOf(record, origin)),
      range: rangeOf(condition),
    };
  });
}
