// An account is its id, but a row shows its newest handle. Neither that handle, nor whether another account has it too,
// is known before all posts are read. So whatever is to be shown under an account's name travels as cargo: first to
// the account, where its handles are, and then to its newest handle, where its namesakes are.
import type { ColumnWriter } from '../../engine/column.ts';
import { writtenField } from '../../engine/field.ts';
import type { Message, Outbox, Station } from '../../engine/stations.ts';
import { NUMBER } from '../../engine/value-types.ts';
import { namesakeLabel } from '../../selection/identity.ts';
import { plainValue, withPlain } from '../fields/plain.ts';
import { postId } from '../fields/posts.ts';
import type { Account } from './accounts.ts';

function writeTime(timeMs: number | undefined, out: ColumnWriter): void {
  if (timeMs !== undefined) out.number(timeMs);
}

const timeIfAny = withPlain(
  writtenField('time if any', NUMBER, (post, out) => writeTime(post.timeMs, out)),
  plainValue((posts, post, out) => writeTime(posts.timeMs(post), out)),
);

/** Of the posts that give an account a handle, the greatest in these decides. */
export const NEWEST_POST = { time: timeIfAny, postId };

const [BY_ID, BY_HANDLE] = ['#', '@'];

/** What stands for an account until it has its name. A column of ids may hold names in any case. Empty for nobody. */
export function addressOf({ id, handle }: Account): string {
  return id ? BY_ID + id.toLowerCase() : handle && BY_HANDLE + handle;
}

/** The id or handle in an address. */
export function plainName(address: string): string {
  return address.slice(1);
}

type ToAccount = readonly [kind: 'seen', handle: string, writtenId: string] | readonly [kind: 'cargo', string];

/** Tells an account with an id how a post names it. */
export function sighting({ id, handle }: Account): ToAccount {
  return ['seen', handle, handle ? '' : id];
}

type ToHandle =
  | readonly [kind: 'newest', account: string]
  | readonly [kind: 'former', account: string, newestHandle: string]
  | readonly [kind: 'cargo', account: string, cargo: string];

interface NamedAccount {
  address: string;
  name: string;
  /** From all groups. */
  cargo: Message<ToHandle>[];
  /** Some message, for sending to a station that takes no notice of groups. */
  like: Message;
}

type OnNamed = (account: NamedAccount, out: Outbox) => void;

/** The newest of the sightings' values in this part, where they have one. */
export function newest(sightings: readonly Message[], part: number): string | undefined {
  let found: Message | undefined;
  for (const seen of sightings) {
    if (!seen.parts[part]) continue;
    // A tie must not be left to the order of the messages.
    const winsTie = found && !found.isGreaterThan(seen) && seen.parts[part] > found.parts[part]!;
    if (!found || winsTie || seen.isGreaterThan(found)) found = seen;
  }
  return found?.parts[part];
}

function handleStation(onNamed: OnNamed): Station<ToHandle> {
  return {
    code: 'h',
    acrossGroups: true,
    receive(messages, out) {
      const like = messages[0]!;
      const handle = like.address;
      const cargoOf = new Map<string, NamedAccount['cargo']>();
      const formerOwners: string[] = [];
      for (const message of messages) {
        const { parts } = message;
        if (parts[0] === 'former') {
          formerOwners.push(parts[2]);
          continue;
        }
        const cargo = cargoOf.get(parts[1]) ?? [];
        cargoOf.set(parts[1], cargo);
        if (parts[0] === 'cargo') cargo.push(message);
      }

      const withoutId = cargoOf.get(BY_HANDLE + handle) ?? [];
      cargoOf.delete(BY_HANDLE + handle);
      for (const [address, cargo] of cargoOf) {
        const name = cargoOf.size > 1 ? namesakeLabel(handle, plainName(address)) : handle;
        onNamed({ address, name, cargo, like }, out);
      }
      // A handle alone means the account that has it, or else the only one that had it.
      const name = cargoOf.size === 0 && formerOwners.length === 1 ? formerOwners[0]! : handle;
      onNamed({ address: BY_HANDLE + handle, name, cargo: withoutId, like }, out);
    },
  };
}

/** The stations of two passes that name each account. The first takes its cargo, and the handles that posts give it. */
export function naming(onNamed: OnNamed): [accounts: Station<ToAccount>, handles: Station<ToHandle>] {
  const handles = handleStation(onNamed);
  const accounts: Station<ToAccount> = {
    code: 'a',
    acrossGroups: true,
    receive(messages, out) {
      const sightings = messages.filter(({ parts }) => parts[0] === 'seen');
      const like = messages[0]!;
      const { address } = like;
      const handle = newest(sightings, 1) ?? newest(sightings, 2) ?? plainName(address);
      if (sightings.length === messages.length) out.send(handles, like, handle, ['newest', address]);
      for (const message of messages) {
        const { parts, count } = message;
        if (parts[0] === 'cargo') out.send(handles, message, handle, ['cargo', address, parts[1]], count);
        // All of these are sent from one group, so that equal ones become one.
        else if (parts[1] && parts[1] !== handle) out.send(handles, like, parts[1], ['former', address, handle]);
      }
    },
  };
  return [accounts, handles];
}
