import { type FieldContext, field } from '../../engine/field.ts';
import { messagesFrom, type Send, type Station } from '../../engine/stations.ts';
import { NUMBER, TEXT } from '../../engine/value-types.ts';
import type { Post } from '../../records.ts';
import type { JobQuestion } from '../job.ts';
import { type Account, authorAccount } from './accounts.ts';
import { addressOf, NEWEST_POST, naming, plainName } from './naming.ts';

export interface Edge {
  source: string;
  target: string;
  count: number;
}

/** Ranks the edges that a relay makes. */
export const EDGES = {
  key: {
    source: field('source', TEXT, ({ source }: Edge) => source),
    target: field('target', TEXT, ({ target }: Edge) => target),
  },
  sum: field('weight', NUMBER, ({ count }: Edge) => count),
};

/** An edge gets here with the name of its source. Its target's name comes only if that is not in the address. */
const targets: Station<readonly [kind: 'name' | 'from', name: string]> = {
  code: 't',
  acrossGroups: true,
  receive(messages, out) {
    const target = messages.find(({ parts }) => parts[0] === 'name')?.parts[1] ?? plainName(messages[0]!.address);
    for (const edge of messages)
      if (edge.parts[0] === 'from') out.record(edge, { source: edge.parts[1], target, count: edge.count });
  },
};

const names = naming<[target: string]>('all accounts', ({ address, name, cargo, like }, out) => {
  if (name !== plainName(address)) out.send(targets, like, address, ['name', name]);
  for (const { message, parts } of cargo) out.send(targets, message, parts[0], ['from', name], message.count);
});

/** Takes an edge as `['cargo', target]`, at the address of its source. */
export const sources = names.accounts;

/** Notes the handle under which a post names an account, and returns the account's address. */
export function see(account: Account, send: Send): string {
  const address = addressOf(account);
  if (account.id) send(sources, address, ['seen', account.handle]);
  return address;
}

/** Another way to find edges, which takes a pass of its own. */
interface Detour {
  station: Station;
  sendFor(post: Post, author: string, send: Send, context: FieldContext): void;
}

/** Asks for the edges from each post's author to these accounts. */
export function accountEdges(name: string, targetsOf: (post: Post) => Account[], detour?: Detour): JobQuestion {
  const key = messagesFrom<Post>(name, (post, send, context) => {
    const author = see(authorAccount(post), send);
    for (const account of targetsOf(post)) {
      const target = see(account, send);
      if (author && target) send(sources, author, ['cargo', target]);
    }
    detour?.sendFor(post, author, send, context);
  });
  const passes = [...(detour ? [[detour.station]] : []), ...names.passes, [targets]];
  return { key, greatest: NEWEST_POST, step: { passes, next: EDGES } };
}
