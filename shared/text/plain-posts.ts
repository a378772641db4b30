import type { Post, TextField, Utf8 } from '../records.ts';
import { normaliseLanguage, WITHDRAWN_CODES } from './language.ts';
import * as Code from './plain-codes.ts';
import { decoded, spanOf, wholeNumberIn } from './span.ts';
import { addressOf, workspace } from './workspace.ts';

const FIRST_POST = addressOf('PLAIN_POSTS');
const PLACES = addressOf('PLAIN_PLACES') / 4;
const ENDS = addressOf('PLAIN_ENDS') / 4;
/** The first word and the first byte of the plain posts in the workspace. */
const FIRST_WORD = FIRST_POST / 4;
const FIRST_BYTE = addressOf('PLAIN_BYTES');

/**
 * Most rows of a table, and most tweets, need none of the rules for odd values: each field is just the bytes of a cell
 * or of a string. `assembly/plain/` gathers such posts by the hundred, and they are selected and put into a batch
 * together. They are the thread's only ones, and hold until they are delivered.
 */
class PlainPosts {
  private readonly languages = new Map<number, string>();
  private ownNames: readonly string[] = [];
  private lastCode = 0;
  private lastLanguage = normaliseLanguage();

  constructor() {
    this.clear();
  }

  /** Tells the kernel where the records that follow have their cells, and what the own ones among those are called. */
  locate(places: readonly number[], ownNames: readonly string[], languages?: readonly string[]): void {
    workspace.words.set(places, PLACES);
    workspace.words[PLACES + Code.END_OF_OWN] = Code.OWN_CELLS + ownNames.length;
    this.ownNames = ownNames;
    const spellings = languages ? [...languages, ...WITHDRAWN_CODES.keys()] : [];
    const [start, end] = [(PLACES + Code.WANTED_LANGUAGES) * 4, (PLACES + Code.PLACE_COUNT) * 4];
    workspace.bytes.fill(0, start, end);
    if (spellings.length * 4 > end - start) return;
    for (const [at, spelling] of spellings.entries()) workspace.bytes.write(spelling, start + at * 4, 4);
  }

  get count(): number {
    return (workspace.words[ENDS]! - FIRST_POST) / (Code.POST_WORDS * 4);
  }

  get isFull(): boolean {
    return this.count === Code.MAX_POSTS || this.bytes.end - FIRST_BYTE > Code.MAX_BYTES - Code.MAX_POST_BYTES;
  }

  /** Where the bytes of all of them lie. */
  get bytes(): Utf8 {
    return { start: FIRST_BYTE, end: workspace.words[ENDS + 1]! };
  }

  word(post: number, part: number): number {
    return workspace.words[FIRST_WORD + post * Code.POST_WORDS + part]!;
  }

  /** NaN where the post has none. */
  double(post: number, part: number): number {
    return workspace.doubles[(FIRST_WORD + post * Code.POST_WORDS + part) >> 1]!;
  }

  timeMs(post: number): number | undefined {
    const timeMs = this.double(post, Code.TIME);
    return Number.isNaN(timeMs) ? undefined : timeMs;
  }

  isRetweet(post: number): boolean {
    return this.word(post, Code.ORIGINAL_ID) !== 0;
  }

  span(post: number, part: number, skippedBytes = 0): Utf8 {
    return spanOf(this.word(post, part) + skippedBytes, this.word(post, part + 1));
  }

  ownValue(post: number, name: string): Utf8 {
    return this.span(post, Code.OWN_VALUES + 2 * this.ownNames.indexOf(name));
  }

  /** A `PlainView`, which holds until the next call. */
  view(post: number): Post {
    VIEW.index = post;
    return VIEW as unknown as Post;
  }

  language(post: number): string {
    const code = this.word(post, Code.LANGUAGE);
    if (code !== this.lastCode) {
      this.lastCode = code;
      this.lastLanguage = this.languages.get(code) ?? this.learnLanguage(code);
    }
    return this.lastLanguage;
  }

  /** Drops the posts that fail a test, which is given each in turn. */
  keepOnly(passes: (post: number) => boolean): void {
    const { words } = workspace;
    let to = FIRST_WORD;
    for (let post = 0, from = FIRST_WORD, { count } = this; post < count; post++, from += Code.POST_WORDS) {
      if (!passes(post)) continue;
      if (to < from) words.copyWithin(to, from, from + Code.POST_WORDS);
      to += Code.POST_WORDS;
    }
    words[ENDS] = to * 4;
  }

  clear(): void {
    workspace.words[ENDS] = FIRST_POST;
    workspace.words[ENDS + 1] = FIRST_BYTE;
  }

  private learnLanguage(code: number): string {
    const letters = String.fromCharCode(code & 0xff, (code >> 8) & 0xff, code >> 16).replaceAll('\0', '');
    const language = normaliseLanguage(letters);
    this.languages.set(code, language);
    return language;
  }
}

/** Those that a `PlainView` reads, beyond what every plain post has. */
export const PARTS_OF_VIEW = (1 << Code.TEXT) | (1 << Code.USER_NAME);

/** What conditions on own fields, and the lines of `filter`, ask of a post. */
class PlainView implements Partial<Post> {
  readonly kind = 'post';
  index = 0;

  get language(): string {
    return plainPosts.language(this.index);
  }

  get text(): string {
    return decoded(this.utf8('text'));
  }

  get timeMs(): number | undefined {
    return plainPosts.timeMs(this.index);
  }

  get isRetweet(): boolean {
    return plainPosts.isRetweet(this.index);
  }

  get followersCount(): number | undefined {
    return wholeNumberIn(plainPosts.span(this.index, Code.FOLLOWERS));
  }

  utf8(field: TextField): Utf8 {
    const { index } = this;
    if (field === 'text') return plainPosts.span(index, Code.TEXT);
    if (field === 'userName') return plainPosts.span(index, Code.USER_NAME);
    if (field === 'id' || field === 'userId') return plainPosts.span(index, field === 'id' ? Code.ID : Code.USER_ID, 1);
    return plainPosts.span(index, field === 'retweetedId' ? Code.ORIGINAL_ID : Code.ORIGINAL_USER_ID, 1);
  }

  values(name: string): string[] {
    const value = decoded(plainPosts.ownValue(this.index, name)).trim();
    return value ? [value] : [];
  }
}

const VIEW = new PlainView();

export type { PlainPosts };
export const plainPosts = new PlainPosts();

/** Passes on the posts that were taken. It must come before the next `await`, also after an error. */
export function deliverPlainPosts(sink: { plainPosts?(posts: PlainPosts): void }): void {
  try {
    if (plainPosts.count > 0) sink.plainPosts?.(plainPosts);
  } finally {
    plainPosts.clear();
  }
}
