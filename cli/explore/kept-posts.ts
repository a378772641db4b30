// Keeps what the formats read, so that a later count starts at the selection. All that follows is a run's own code.

import type { PieceReader } from '../../shared/batch/types.ts';
import { foldText } from '../../shared/engine/words/folding.ts';
import { wordsOfText } from '../../shared/engine/words/one-text.ts';
import type { RangeReport } from '../../shared/input/cutters/range.ts';
import type { InputSink } from '../../shared/input/sink.ts';
import { watchOptions } from '../../shared/options/watch.ts';
import type { Post, RetweetedPost } from '../../shared/records.ts';
import type { ValidRequest } from '../../shared/request.ts';
import { repeatHashOf } from '../../shared/selection/repeats.ts';
import { searchable } from '../../shared/selection/terms.ts';
import { rowLimit } from '../../shared/tally/rank.ts';
import type { RunOptions } from '../local/run.ts';
import { type Keeper, KeptCounting } from './kept-counting.ts';
import type { KeptKeys } from './kept-keys.ts';

/** A run asks only its first records for their names. */
const POSTS_WITH_NAMES = 20;
const POSTS_BETWEEN_DRAINS = 2048;
/** What V8 takes for a post, a list and a string, apart from what is in them. */
const [POST_BYTES, LIST_BYTES, STRING_BYTES, POINTER_BYTES] = [270, 48, 24, 8];
/** A field with few values holds each of them once. */
const MAX_SHARED_VALUES = 1000;
const NONE: readonly string[] = [];

export const ONLY_POSTS = 'Only posts are kept in memory';

/** The input is too large for the limit, or holds something else than posts. */
export class CannotKeep extends Error {}

function bytesOf(text: string | undefined): number {
  return text ? STRING_BYTES + 2 * text.length : 0;
}

function bytesOfList(texts: readonly string[] = NONE): number {
  return texts.length === 0 ? 0 : texts.reduce((sum, text) => sum + POINTER_BYTES + bytesOf(text), LIST_BYTES);
}

/** A list that grew by pushes has room to spare, and a copy has none. */
function compact(texts: readonly string[]): readonly string[] {
  return texts.length === 0 ? NONE : texts.slice();
}

/** Missing for the rare words that a condition would fold once more, since it looks for them as they stand here. */
function joinedWords(text: string, language: string): string | undefined {
  const joined = ['', ...wordsOfText(text, language), ''].join('\n');
  return foldText(joined) === joined ? joined : undefined;
}

function unlessNaN(number: number): number | undefined {
  return Number.isNaN(number) ? undefined : number;
}

class KeptField {
  readonly rows: (readonly string[])[] = [];
  private readonly shared = new Map<string, readonly string[]>();

  /** Gives the bytes that this took. */
  add(values: readonly string[]): number {
    const known = values.length === 1 ? this.shared.get(values[0]!) : undefined;
    const kept = known ?? compact(values);
    if (values.length === 1 && this.shared.size < MAX_SHARED_VALUES) this.shared.set(values[0]!, kept);
    this.rows.push(kept);
    return 2 * POINTER_BYTES + (known ? 0 : bytesOfList(kept));
  }
}

/** The second type makes the compiler ask for any optional field that posts gain. */
class KeptPost implements Post, Record<Exclude<keyof Post, 'utf8'>, unknown> {
  readonly kind = 'post';
  readonly id: string;
  readonly identity: string | undefined;
  readonly language: string;
  readonly text: string;
  readonly searchedText: string;
  readonly userId: string;
  readonly handle: string;
  readonly userName: string;
  readonly followersCount: number | undefined;
  readonly hashtags: readonly string[];
  readonly mentions: readonly string[];
  readonly mentionedIds: readonly string[] | undefined;
  readonly spelledNames: readonly string[] | undefined;
  readonly links: readonly string[];
  readonly isRetweet: boolean;
  readonly retweeted: RetweetedPost | undefined;
  private readonly names: readonly string[] | undefined;
  /** `--detect-language` changes what `language` gives. */
  private readonly wordsLanguage: string;
  private readonly words: string | undefined;

  constructor(
    post: Post,
    readonly offset: number,
    readonly row: number,
    private readonly fields: ReadonlyMap<string, KeptField>,
    /** Two for each post of its piece. Within a post, each would be an object somewhere else in memory. */
    private readonly doubles: number[],
  ) {
    const { mentionedIds, spelledNames } = post;
    this.id = post.id;
    this.identity = post.identity;
    this.language = post.language;
    this.wordsLanguage = post.language;
    this.text = post.text;
    this.searchedText = searchable(this.text);
    this.userId = post.userId;
    this.handle = post.handle;
    this.userName = post.userName;
    this.followersCount = post.followersCount;
    doubles.push(post.timeMs ?? NaN, repeatHashOf(post) ?? NaN);
    this.hashtags = compact(post.hashtags);
    this.mentions = compact(post.mentions);
    this.mentionedIds = mentionedIds && compact(mentionedIds);
    this.spelledNames = spelledNames && compact(spelledNames);
    this.links = compact(post.links);
    this.isRetweet = post.isRetweet;
    this.retweeted = post.retweeted;
    this.names = row < POSTS_WITH_NAMES ? post.fieldNames?.() : undefined;
    // Cutting every text anew would be most of a click on a word.
    this.words = this.isRetweet ? undefined : joinedWords(this.text, this.language);
  }

  get timeMs(): number | undefined {
    return unlessNaN(this.doubles[2 * this.row]!);
  }

  get repeatHash(): number | undefined {
    return unlessNaN(this.doubles[2 * this.row + 1]!);
  }

  get bytes(): number {
    const texts = [this.id, this.identity, this.text, this.searchedText, this.userId, this.handle, this.userName];
    const lists = [this.hashtags, this.mentions, this.mentionedIds, this.spelledNames, this.links, this.names];
    if (this.retweeted) lists.push(Object.values(this.retweeted));
    return (
      bytesOf(this.words) +
      texts.reduce((sum, text) => sum + bytesOf(text), POST_BYTES) +
      lists.reduce((sum, list) => sum + bytesOfList(list), 0)
    );
  }

  values(field: string): readonly string[] {
    return this.fields.get(field)!.rows[this.row]!;
  }

  keptWords(language: string): string | undefined {
    return language === this.wordsLanguage ? this.words : undefined;
  }

  fieldNames(): readonly string[] {
    return this.names ?? NONE;
  }

  original(): string {
    throw new Error("the input's own records are not kept");
  }
}

/** One reading of a piece: all that its format told the sink, in order. */
interface Recording {
  /** Differs once the file, or one that completes it, has changed. */
  version: string;
  /** The number that its first post has among all that are kept. */
  firstPost: number;
  told: (KeptPost | ((sink: InputSink) => void))[];
  fields: Map<string, KeptField>;
  optionsUsed: Set<string>;
  report?: RangeReport;
  bytes: number;
}

/** Passes everything on to `sink`, and notes it. `grow` is told the bytes that each note takes. */
function recorder(
  sink: InputSink,
  { told, fields, firstPost }: Recording,
  keeper: Keeper,
  grow: (bytes: number) => void,
): Required<Omit<InputSink, 'isLive' | 'opened' | `plain${string}`>> {
  let rows = 0;
  const doubles: number[] = [];
  const tell = (event: (sink: InputSink) => void) => {
    grow(POST_BYTES);
    told.push(event);
    event(sink);
  };
  return {
    skipsOriginals: true,
    record(record, offset) {
      const post = new KeptPost(record as Post, offset, rows++, fields, doubles);
      let { bytes } = post;
      for (const [name, field] of fields) bytes += field.add(record.values?.(name) ?? NONE);
      grow(bytes);
      told.push(post);
      keeper.post = firstPost + post.row;
      sink.record(post, offset);
    },
    begin(name, kind) {
      if (kind !== 'post') throw new CannotKeep(ONLY_POSTS);
      // The timeline is in every view, so posts are always wanted.
      tell((sink) => sink.begin(name, kind));
      return true;
    },
    skip: (...what) => tell((sink) => sink.skip(...what)),
    warn: (message) => tell((sink) => sink.warn(message)),
    source: (source) => tell((sink) => sink.source?.(source)),
    explainUnknown: (explanation) => tell((sink) => sink.explainUnknown?.(explanation)),
    passOver: (reason) => tell((sink) => sink.passOver(reason)),
    giveUp: (name, reason) => tell((sink) => sink.giveUp?.(name, reason)),
    drain: () => sink.drain(),
  };
}

async function replay(
  { told, firstPost }: Recording,
  sink: InputSink,
  keeper: Keeper,
  onShare: (share: number) => void,
) {
  for (let index = 0; index < told.length; index++) {
    const each = told[index]!;
    if (typeof each === 'function') each(sink);
    else {
      keeper.post = firstPost + each.row;
      sink.record(each, each.offset);
    }
    if ((index + 1) % POSTS_BETWEEN_DRAINS > 0) continue;
    onShare(index / told.length);
    await sink.drain();
  }
}

/** A run warns of any option that nothing has looked at. */
function lookAt(options: object, { optionsUsed }: Recording): void {
  for (const name of optionsUsed) Reflect.get(options, name);
}

function sumOfBytes(kept: Iterable<{ bytes: number }>): number {
  return [...kept].reduce((sum, { bytes }) => sum + bytes, 0);
}

/** For one count at a time, and for requests that all have the same options for reading. */
export class KeptPosts {
  private readonly recordings = new Map<string, Recording>();
  private readonly keys = new Map<string, KeptKeys>();
  private nextPost = 0;
  /** A reading was cut short or a file has changed, so some keys are those of posts that are gone. */
  private hasStaleKeys = false;

  /** `likelyFields` are kept from the start, since a field that is not kept costs another reading. */
  constructor(
    private readonly maxBytes: number,
    private readonly likelyFields: readonly string[],
  ) {}

  get bytes(): number {
    return sumOfBytes(this.recordings.values()) + sumOfBytes(this.keys.values());
  }

  /** The reader for one count. It throws `CannotKeep`. */
  reader(request: ValidRequest, onProgress: RunOptions['onProgress']): PieceReader {
    if (this.hasStaleKeys) this.dropKeys();
    let replayedBytes = 0;
    let [postBytes, keyBytes] = [sumOfBytes(this.recordings.values()), sumOfBytes(this.keys.values())];
    const refuseExcess = () => {
      if (postBytes + keyBytes > this.maxBytes) throw new CannotKeep('The posts do not fit into --memory');
    };
    const checkSize = () => {
      keyBytes = sumOfBytes(this.keys.values());
      refuseExcess();
    };
    const keeper: Keeper = { keys: this.keys, post: 0, checkSize };
    const read: PieceReader = async (piece, options, sink, fromFile) => {
      const [place, version] = [`${piece.range?.start} ${piece.location}`, JSON.stringify(piece)];
      const known = this.recordings.get(place);
      const needed = options.fields ?? [];
      if (known?.version === version && needed.every((name) => known.fields.has(name))) {
        await replay(known, sink, keeper, (share) => {
          const done = Math.min(postBytes, replayedBytes + share * known.bytes);
          onProgress?.({ stage: 'Counting', done, total: postBytes, unit: 'bytes' });
        });
        replayedBytes += known.bytes;
        lookAt(options, known);
        return known.report;
      }

      this.recordings.delete(place);
      postBytes -= known?.bytes ?? 0;
      const names = [...new Set([...this.likelyFields, ...(known?.fields.keys() ?? []), ...needed])];
      const reading = watchOptions({ ...request, fields: names.length > 0 ? names : undefined } as ValidRequest);
      const fields = new Map(names.map((name) => [name, new KeptField()]));
      const firstPost = known?.version === version ? known.firstPost : this.nextPost;
      const recording: Recording = { version, firstPost, told: [], fields, optionsUsed: reading.used, bytes: 0 };
      const grow = (bytes: number) => {
        recording.bytes += bytes;
        postBytes += bytes;
        refuseExcess();
      };
      if (known && known.version !== version) this.hasStaleKeys = true;
      try {
        recording.report = await fromFile(reading.options, recorder(sink, recording, keeper, grow));
      } catch (error) {
        this.hasStaleKeys = true;
        throw error;
      } finally {
        this.nextPost = Math.max(this.nextPost, firstPost + recording.told.length);
      }
      lookAt(options, recording);
      this.recordings.set(place, recording);
      return recording.report;
    };
    read.standIn = ({ splits }) => new KeptCounting(keeper, splits === 1 ? rowLimit(request.top) : undefined);
    return read;
  }

  private dropKeys(): void {
    this.keys.clear();
    this.hasStaleKeys = false;
    this.nextPost = 0;
    for (const recording of this.recordings.values()) {
      recording.firstPost = this.nextPost;
      this.nextPost += recording.told.length;
    }
  }
}
