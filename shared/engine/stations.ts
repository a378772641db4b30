import { type Field, type FieldContext, writtenField } from './field.ts';
import { TEXT } from './value-types.ts';

/** What a message says. Where a station takes several kinds of message, the first part tells which this is. */
export type Parts = readonly string[];

/** All the equal messages that were sent to one address from one group. */
export interface Message<Said extends Parts = Parts> {
  readonly address: string;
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
  send<Said extends Parts>(to: Receiver<Said>, like: Message, address: string, parts: Said, count?: number): void;
  /** In the last pass: a record for the relay's `next` question. */
  record(like: Message, record: unknown): void;
  /** Adds to one sum over all combiners, which the next pass gets as `total`. */
  addToTotal(amount: number): void;
  readonly total: number;
}

/** A place where the messages with the same address meet. */
export interface Station<Said extends Parts = Parts, Context = unknown> {
  /** One ASCII character, which no other station of the relay has. */
  readonly code: string;
  /** The messages of all groups meet. Otherwise an address is another one in each group. */
  readonly acrossGroups?: boolean;
  /** They come in no order. Where a few messages may cause very many, make it a generator that yields every so often. */
  receive(messages: readonly Message<Said>[], out: Outbox, context: Context): void | Iterable<void>;
}

export type Receiver<Said extends Parts> = Station<Said, never>;

export type Send = <Said extends Parts>(to: Receiver<Said>, address: string, parts: Said) => void;

/** The key of a question with a relay: the messages that `sendFor` sends for each record. */
export function messagesFrom<R>(
  name: string,
  sendFor: (record: R, send: Send, context: FieldContext) => void,
): { address: Field<string>; parts: Field<string> } {
  // A batch reads the second field right after the first, so the first does the work of both.
  const said: Parts[] = [];
  const address = writtenField<string, R>(`addresses of ${name}`, TEXT, (record, out, context) => {
    said.length = 0;
    const send: Send = ({ code }, to, parts) => {
      out.text(code + to);
      said.push(parts);
    };
    sendFor(record, send, context);
  });
  const parts = writtenField(`messages of ${name}`, TEXT, (_record, out) => {
    for (const each of said) out.parts(each);
  });
  return { address: { ...address, itemsOf: name }, parts: { ...parts, itemsOf: name } };
}
