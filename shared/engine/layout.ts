import type { Entry, EntryView } from '../tally/entry.ts';
import { constantField, type Field, writtenField } from './field.ts';
import type { Question, Relay, Row } from './question.ts';

/** Where the values of a question's fields lie in its keys. */
export class Layout<Context = never> {
  /** The parts of a key as it is counted. With `distinct`, that field follows them. */
  readonly counted: readonly Field[];
  /** Those of them whose digests stand before the key, until the first passes take them off. */
  readonly veiled: readonly Field[];
  /** With a step, keys that share so many of those parts arrive together. Without one, so many are the group. */
  readonly leadingParts: number;
  /** The parts of a key as it is ranked. The first `groupParts` are its group. */
  readonly ranked: readonly (readonly [name: string, field: Field])[];
  readonly groupParts: number;
  readonly label: readonly (readonly [name: string, field: Field])[];
  /** The column of the number by which the rows are ranked. */
  readonly rankBy: string;
  readonly relay: Relay<Context> | undefined;
  /** Of the question whose records the relay makes. */
  readonly next: Layout<Context> | undefined;
  /** Of the relay's further messages, which are counted into the same tally. */
  readonly besides: readonly Layout[];

  constructor(readonly question: Question<Context>) {
    const { group, key, greatest = {}, step } = question;
    const fields = [...Object.values(group), ...Object.values(key)];
    const across = step && 'rows' in step ? [...step.across, ...(step.acrossGroups ? Object.values(group) : [])] : [];
    this.relay = step && 'passes' in step ? step : undefined;
    this.counted = this.relay
      ? Object.values(key).toSpliced(2, 0, ...Object.values(group))
      : [...fields.filter((field) => !across.includes(field)), ...across];
    this.veiled = this.counted.filter(({ digests }) => digests);
    this.groupParts = Object.keys(group).length;
    this.leadingParts = step ? fields.length - across.length : this.groupParts;
    this.ranked = [...Object.entries(group), ...Object.entries(key).filter(([, field]) => !across.includes(field))];
    this.label = Object.entries(greatest);
    const inherited = Object.entries(group).map(([name, field]) => [name, inheriting(field)]);
    this.next = this.relay && new Layout({ ...this.relay.next, group: Object.fromEntries(inherited) });
    // The passes that take off digests expect them before every key.
    const noGroup = Object.entries(group).map(([name, field]) => [name, field.digests ? field : constantField('')]);
    this.besides = (this.relay?.besides ?? []).map(
      (each) => new Layout({ ...each, group: Object.fromEntries(noGroup), step: { ...this.relay!, besides: [] } }),
    );
    this.rankBy = (step && 'rows' in step && step.rankBy) || 'count';
  }

  /** Where the start of a counted key ends that must bring it together with others, if it has to meet any. */
  get sharedEnd(): ((key: EntryView) => number) | undefined {
    const { step, distinct, smallest } = this.question;
    const parts = this.leadingParts;
    if (step) return (key) => (parts === 0 ? key.keyStart : key.endOfParts(parts));
    if (smallest !== undefined) return (key) => key.endOfParts(1);
    return distinct && ((key) => key.endBeforeLastPart());
  }

  /** All the values of a ranked entry, by their names. */
  valuesOf({ key, count, label }: Entry): Row {
    const { step, more } = this.question;
    const values: Row = {};
    show(this.ranked, key, values);
    if (!step) show(this.label, label, values);
    else if (label[0]) Object.assign(values, JSON.parse(label[0]));
    values[this.rankBy] = count;
    return more ? Object.assign(values, more(values)) : values;
  }
}

function inheriting(field: Field): Field {
  const { name, type } = field;
  return writtenField(`${name} of the group`, type, (_record, out, { like }) =>
    out.text(type.encode(like!.value(field))),
  );
}

function show(columns: Layout['ranked'], parts: readonly string[], into: Row): void {
  for (let index = 0; index < columns.length; index++) {
    const { type } = columns[index]![1];
    const value = type.decode(parts[index] ?? '');
    into[columns[index]![0]] = type.show ? type.show(value) : (value as Row[string]);
  }
}
