import type { Tally } from '../tally/tally.ts';
import type { Columns } from './field.ts';
import { constantField, type Field, type FieldContext, NEXT_PART, writtenField } from './field.ts';
import { TEXT } from './value-types.ts';

/** What a message says. Where a station takes several kinds of message, the first part tells which this is. */
export type Parts = readonly string[];

/** One or more parts as they are stored, in `[start, end)`. Where messages are many, these spare them their strings. */
export interface Stored {
  readonly data: DataView;
  readonly start: number;
  readonly end: number;
}

/** All the equal messages that were sent to one address from one group. Its bytes are those of its parts. */
export interface Message<Said extends Parts = Parts> extends Stored {
  readonly bytes: Buffer;
  readonly address: string;
  readonly storedAddress: Stored;
  readonly parts: Said;
  /** The sum of their counts. */
  readonly count: number;
  /** The same text for all messages of a group. It is not for showing. */
  readonly group: string;
  /** For messages straight from the input: compares the values of `greatest` in the records that sent them. */
  isGreaterThan(other: Message): boolean;
}

export interface Outbox {
  /** To a station of any later pass. The new message is in the group of the one that it is `like`. */
  send<Said extends Parts>(
    to: Receiver<Said>,
    like: Message,
    address: string | Stored,
    parts: Said | readonly [Stored, ...(string | Stored)[]],
    count?: number,
  ): void;
  /** In the last pass: a record for the relay's `next` question. */
  record(like: Message, record: unknown): void;
  /** What this combiner has for every combiner of the next pass, and what all those of the pass before had. */
  readonly totalsOut: Tally;
  readonly totalsIn: Tally;
}

/** A place where the messages with the same address meet. */
export interface Station<Said extends Parts = Parts, Context = unknown> {
  /** One ASCII character, which no other station of the relay has. */
  readonly code: string;
  /** The messages of all groups meet. Otherwise an address is another one in each group. */
  readonly acrossGroups?: boolean;
  /** An address with fewer messages is passed over. */
  readonly fewest?: number;
  /** May refuse the pass, before any message is read. */
  check?(totalsIn: Tally): void;
  /** They come in no order. Where a few messages may cause very many, make it a generator that yields every so often. */
  receive(messages: readonly Message<Said>[], out: Outbox, context: Context): void | Iterator<void>;
}

export type Receiver<Said extends Parts> = Station<Said, never>;

export type Send = <Said extends Parts>(to: Receiver<Said>, address: string, parts: Said) => void;

/** The key by which each record sends a station the values of these fields. */
export function messagesTo({ code }: Receiver<never>, address: Field, parts: Columns): Columns {
  return { station: constantField(code), address, ...parts };
}

/** The key by which each record sends whatever `sendFor` does. */
export function messagesFrom<R>(
  name: string,
  sourceNames: Field['sourceNames'],
  sendFor: (record: R, send: Send, context: FieldContext) => void,
): Columns {
  // A batch reads the second field right after the first, so the first does the work of both.
  const said: Parts[] = [];
  const station = writtenField<string, R>(`addresses of ${name}`, TEXT, (record, out, context) => {
    said.length = 0;
    const send: Send = ({ code }, to, parts) => {
      out.parts([code, to]);
      said.push(parts);
    };
    sendFor(record, send, context);
  });
  const parts = writtenField(`messages of ${name}`, TEXT, (_record, out) => {
    for (const each of said) out.parts(each);
  });
  return {
    station: { ...station, sourceNames, itemsOf: name },
    address: NEXT_PART,
    parts: { ...parts, itemsOf: name },
  };
}
