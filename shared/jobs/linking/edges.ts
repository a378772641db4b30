import { type FieldContext, field, writtenField } from '../../engine/field.ts';
import { messagesFrom, type Send, type Station } from '../../engine/stations.ts';
import { NUMBER, TEXT } from '../../engine/value-types.ts';
import type { Post } from '../../records.ts';
import { valuesReader } from '../../selection/fields.ts';
import type { SelectionStats } from '../../selection/stats.ts';
import { wholeNumberAmong } from '../fields/named.ts';
import type { JobQuestion } from '../job.ts';
import type { JobOptions } from '../options.ts';
import { type Account, authorAccount } from './accounts.ts';
import { addressOf, NEWEST_POST, naming, plainName, sighting } from './naming.ts';

interface Edge {
  source: string;
  target: string;
  count: number;
}

/** Ranks the edges that `targets` makes. */
export const EDGES = {
  key: {
    source: field('source', TEXT, ({ source }: Edge) => source),
    target: field('target', TEXT, ({ target }: Edge) => target),
  },
  sum: field('weight', NUMBER, ({ count }: Edge) => count),
};

type ToTarget = readonly [kind: 'name' | 'from', name: string];

/** An edge gets here with the name of its source. Its target's name comes only if that is not in the address. */
export const targets: Station<ToTarget> = {
  code: 't',
  acrossGroups: true,
  receive(messages, out) {
    const target = messages.find(({ parts }) => parts[0] === 'name')?.parts[1] ?? plainName(messages[0]!.address);
    for (const edge of messages)
      if (edge.parts[0] === 'from') out.record(edge, { source: edge.parts[1], target, count: edge.count });
  },
};

/** `sources` takes an edge as `['cargo', target]`, at the address of its source. */
export const [sources, handles] = naming(({ address, name, cargo, like }, out) => {
  if (name !== plainName(address)) out.send(targets, like, address, ['name', name]);
  for (const edge of cargo) out.send(targets, edge, edge.parts[2]!, ['from', name], edge.count);
});

/** Notes the handle under which a post names an account, and returns the account's address. */
function see(account: Account, send: Send): string {
  const address = addressOf(account);
  if (account.id) send(sources, address, sighting(account));
  return address;
}

export interface EdgeFinder {
  name: string;
  targetsOf(post: Post): Account[];
  sourceNames?: readonly string[];
  /** Another way to find edges, which takes a pass of its own. `isSource` says whether the post may start one. */
  detour?: {
    station: Station<readonly string[], SelectionStats>;
    sendFor(post: Post, author: string, isSource: boolean, send: Send): void;
  };
}

/** Asks for the edges from each post's author to other accounts. */
export function accountEdges({ name, targetsOf, sourceNames, detour }: EdgeFinder, options: JobOptions): JobQuestion {
  const keyFor = (counts: (post: Post, context: FieldContext) => boolean) =>
    messagesFrom<Post>(name, sourceNames, (post, send, context) => {
      const author = see(authorAccount(post), send);
      const isSource = author !== '' && counts(post, context);
      for (const account of targetsOf(post)) {
        const target = see(account, send);
        if (isSource && target) send(sources, author, ['cargo', target]);
      }
      detour?.sendFor(post, author, isSource, send);
    });
  const passes = [...(detour ? [[detour.station]] : []), [sources], [handles], [targets]];
  return {
    key: keyFor(() => true),
    greatest: NEWEST_POST,
    step: { passes, next: EDGES },
    takesWeights: true,
    // A post without a number starts no edge, but it may still give an account its name, or be replied to.
    weighedBy(weight) {
      const read = valuesReader(weight, options);
      const numberOf = (post: Post, context: FieldContext, warn = context.warn) =>
        wholeNumberAmong(read(post, context), weight, warn);
      return {
        key: keyFor((post, context) => numberOf(post, context, () => {}) !== undefined),
        sum: writtenField(`${weight} or zero`, NUMBER, (post, out, context) =>
          out.text(NUMBER.encode(numberOf(post, context) ?? 0)),
        ),
      };
    },
  };
}
