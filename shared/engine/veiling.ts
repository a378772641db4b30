// With pseudonyms, one word may be an account in one post and stand bare in the next, and has to stay one key.
// So its keys start with a digest of the real word, and a pass of their own gives them all the same spelling:
//
//   digest | whether it stood bare | the key as the question has it

import { EntryView } from '../tally/entry.ts';
import { compareKeys, GROUP_SEPARATOR, KeyBuilder } from '../tally/key.ts';
import type { ColumnWriter } from './column.ts';
import { type Field, type FieldContext, NEXT_PART, writtenField } from './field.ts';
import type { Layout } from './layout.ts';
import { bucketByStart, type Pass } from './pass.ts';
import { entrySets } from './step.ts';
import { TEXT } from './value-types.ts';

const DIGEST_PARTS = 2;

/** A channel is like a word, since it is an account only in the posts that it wrote itself. */
export function mayStandBare(fieldName: string): boolean {
  return fieldName === 'word' || fieldName === 'channel';
}

function valuesOf({ read }: Field, record: unknown, context: FieldContext): (readonly string[])[] {
  const values: (readonly string[])[] = [];
  const out: Pick<ColumnWriter, 'text' | 'parts'> = {
    text: (text) => values.push([text]),
    parts: (parts) => values.push(parts),
  };
  read!(record as never, out as ColumnWriter, context);
  return values;
}

/** A field that is counted by its real values. It must give one value of a shown record for each of the real one's. */
export function veiled(field: Field<string>): Field<string> {
  const itemsOf = field.itemsOf ?? field.name;
  // A batch reads the digests right before the field, so they do the work of both.
  let shown: (readonly string[])[] = [];
  const readDigests = writtenField(`digests of ${field.name}`, TEXT, (record, out, context) => {
    const real = valuesOf(field, context.asRead, context);
    shown = valuesOf(field, record, context);
    for (const [index, parts] of real.entries()) {
      const isBare = parts.every((part, at) => part === shown[index]![at]);
      out.parts([context.digestOf!(parts), isBare ? 'bare' : '']);
    }
  });
  const digests = { ...readDigests, itemsOf };
  const read: Field['read'] = (_record, out) => {
    for (const parts of shown) out.parts(parts);
  };
  return { ...field, itemsOf, digests, needs: [digests], read };
}

function afterParts({ bytes, keyStart, keyEnd }: EntryView, parts: number): number {
  let at = keyStart;
  for (let left = parts; left > 0; at++) if (at === keyEnd || bytes[at]! >= GROUP_SEPARATOR) left--;
  return at;
}

/** One for each veiled field. It takes off the digest, and spells the value bare if any post has it so. */
export function spellingPasses({ counted, veiled }: Layout): Pass<unknown>[] {
  return veiled.map((field, index) => {
    const position = counted.indexOf(field);
    const first = DIGEST_PARTS * (veiled.length - index) + position;
    const last = first + Number(counted[position + 1] === NEXT_PART);
    const [view, key, best, offered] = [new EntryView(), new KeyBuilder(), new KeyBuilder(), new KeyBuilder()];
    const sharedEnd = (each: EntryView) => each.endOfParts(1);
    return {
      bucketOf: bucketByStart(sharedEnd),
      countsDistinct: false,
      *run(merged, { next }) {
        for (const entries of entrySets(merged, sharedEnd)) {
          best.length = 0;
          for (const entry of entries) {
            const { bytes } = merged.view(entry, view);
            offered.length = 0;
            offered.byte(Number(view.endOfParts(2) > afterParts(view, 1)));
            offered.appendBytes(bytes, afterParts(view, first), afterParts(view, last + 1) - 1);
            if (compareKeys(offered.bytes, 0, offered.length, best.bytes, 0, best.length) <= 0) continue;
            best.length = 0;
            best.appendBytes(offered.bytes, 0, offered.length);
          }
          for (const entry of entries) {
            const { bytes, keyEnd, labelStart, labelEnd, count } = merged.view(entry, view);
            key.length = 0;
            key.appendBytes(bytes, afterParts(view, DIGEST_PARTS), afterParts(view, first));
            key.appendBytes(best.bytes, 1, best.length).appendBytes(bytes, afterParts(view, last + 1) - 1, keyEnd);
            next.offerLabel(next.addEncoded(key.data, 0, key.length, count), bytes, labelStart, labelEnd);
          }
        }
        yield;
        return undefined;
      },
    };
  });
}
