// Some tools keep part of each post in another file, such as its author. That file is the posts' companion.
import pMap from 'p-map';
import { peek } from '../bytes/chunks.ts';
import type { Member } from '../bytes/containers/member.ts';
import type { PinnedObject } from '../bytes/stored-file.ts';
import { InputError } from '../errors.ts';
import type { Head } from '../formats/format.ts';
import { baseName } from '../storage/location.ts';
import { readBytes } from '../storage/objects.ts';
import type { Storage, StoredObject } from '../storage/storage.ts';
import { MIB } from '../text/quantities.ts';

const CONCURRENCY = 32;
/** For one companion, and for all that is held of one archive. */
const MAX_COMPANION_BYTES = 256 * MIB;

/** The files that one tool writes into a folder, by their names. */
interface Family {
  posts: RegExp;
  /** The files that complete one file of posts. `$1` is what the group in `posts` matched. */
  companions: readonly string[];
  /** All that the tool writes beside its posts, and that is not to be counted. */
  context: RegExp;
  /** How such a file starts, for one that comes without its posts. */
  contextStart: RegExp;
  /** Where the posts are, for a message. */
  postsName: string;
  /** Set where such a file is named after its posts' file, and belongs to no other in the folder. */
  isByName?: boolean;
}

const FAMILIES: readonly Family[] = [
  // academictwitteR names a page after its last tweet. An empty page has none.
  {
    posts: /^data_(\d{9,}|)\.json$/,
    companions: ['users_$1.json'],
    context: /^(?:query|(?:users|errors)_(?:\d{9,})?\.json)$/,
    contextStart: /^\s*\{\s*"(?:users|tweets|places|media|polls)":|^.+\n\d{4}-\d\d-\d\dT/,
    postsName: "academictwitteR's data_*.json",
  },
  // An X archive.
  {
    posts: /^tweets?(?:-part\d+)?\.js$/,
    companions: ['account.js', 'note-tweet.js'],
    context: /^(?:account|note-tweet)\.js$/,
    contextStart: /^\s*window\.YTD\./,
    postsName: "an X archive's tweets.js",
  },
  // SQLite's write-ahead log, and the index of that log.
  {
    posts: /^(?!Thumbs\.db$)(.+\.(?:db3?|s3db|sqlite3?|sqlitedb))$/,
    companions: ['$1-wal'],
    context: /\.(?:db3?|s3db|sqlite3?|sqlitedb)-(?:wal|shm)$/,
    contextStart: /^.{0,3}\0/s,
    postsName: 'its SQLite database',
    isByName: true,
  },
];

function folderOf(path: string): string {
  return path.slice(0, path.lastIndexOf('/') + 1);
}

function familyOf(path: string, role: 'posts' | 'context'): Family | undefined {
  const name = baseName(path);
  return FAMILIES.find((family) => family[role].test(name));
}

export function takesCompanions(path: string): boolean {
  return familyOf(path, 'posts') !== undefined;
}

export function mayBeContext(path: string): boolean {
  return familyOf(path, 'context') !== undefined;
}

/** Why a file that was not paired with its posts is left unread. The tweets that it may hold are only referred to. */
export function whyOnlyContext({ name, text }: Head): string | undefined {
  const family = familyOf(name.replace(/\.(?:gz|bz2|zst|xz)$/, ''), 'context');
  return family?.contextStart.test(text) ? `only completes the posts in ${family.postsName}` : undefined;
}

function companionPaths(path: string): string[] {
  const family = familyOf(path, 'posts');
  return family?.companions.map((name) => folderOf(path) + baseName(path).replace(family.posts, name)) ?? [];
}

/** Tells the files that lie beside posts of their own family. Elsewhere such a name may be anything. */
function contextAmong(paths: readonly string[]): (path: string) => boolean {
  const keyOf = (path: string, family: Family | undefined) =>
    family && `${family.posts}${family.isByName ? path.replace(/-\w{3}$/, '') : folderOf(path)}`;
  const folders = new Set(paths.flatMap((path) => keyOf(path, familyOf(path, 'posts')) ?? []));
  return (path) => folders.size > 0 && folders.has(keyOf(path, familyOf(path, 'context')) ?? '');
}

export type Accompanied<File> = File & { companions?: PinnedObject[] };

/** Gives each file its companions, listed or not, and leaves out the files that are only context. */
export async function withCompanions(storage: Storage, files: StoredObject[]): Promise<Accompanied<StoredObject>[]> {
  if (!files.some(({ location }) => takesCompanions(location))) return files;
  const listed = new Map(files.map((file) => [file.location, file]));
  const isContext = contextAmong([...listed.keys()]);
  const accompany = async (file: StoredObject) => {
    const found = await Promise.all(companionPaths(file.location).map((at) => listed.get(at) ?? storage.stat(at)));
    const companions = found.flatMap((each) =>
      each ? { location: each.location, etag: each.etag, size: each.size } : [],
    );
    return companions.length > 0 ? { ...file, companions } : file;
  };
  const others = files.filter(({ location }) => !isContext(location));
  return pMap(others, accompany, { concurrency: CONCURRENCY });
}

export function readCompanions(storage: Storage, { companions = [] }: Accompanied<object>): Promise<Buffer[]> {
  const read = async ({ location, etag, size }: PinnedObject) => {
    if (size > MAX_COMPANION_BYTES) throw new InputError(`${location}: is too large to be read beside its posts`);
    return readBytes(storage, location, { etag });
  };
  return Promise.all(companions.map(read));
}

export type AccompaniedMember = Member & { companions?: Buffer[] };

/**
 * An archive is read in one pass, and a companion may come after its posts. So the members of a family are held
 * until the archive ends. If they outgrow `roomBytes`, posts go on with the companions that have come by then.
 */
export async function* membersWithCompanions(
  members: AsyncIterable<Member>,
  onFull: () => void,
  roomBytes = MAX_COMPANION_BYTES,
): AsyncGenerator<AccompaniedMember> {
  const held: Member[] = [];
  const contents = new Map<string, Buffer>();
  const accompanied = (member: Member) => ({
    ...member,
    companions: companionPaths(member.name).flatMap((path) => contents.get(path) ?? []),
  });
  const release = () => {
    const isContext = contextAmong(held.map(({ name }) => name));
    return held.splice(0).filter(({ name }) => !isContext(name));
  };
  try {
    for await (const { name, chunks } of members) {
      if (roomBytes < 0 || !(takesCompanions(name) || mayBeContext(name))) {
        yield accompanied({ name, chunks });
        continue;
      }
      const file = await peek(chunks, roomBytes + 1);
      roomBytes -= file.head.length;
      held.push({ name, chunks: file.chunks });
      if (file.isWhole) contents.set(name, file.head);
      else {
        onFull();
        for (const member of release()) yield accompanied(member);
      }
    }
  } catch (error) {
    // What came before the damage is still counted, where the run goes on.
    if (error instanceof InputError) for (const member of release()) yield accompanied(member);
    throw error;
  }
  for (const member of release()) yield accompanied(member);
}
