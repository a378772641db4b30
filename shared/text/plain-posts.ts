import type { Post, TextField, Utf8 } from '../records.ts';
import * as Code from './plain-codes.ts';
import { decoded, spanOf, wholeNumberIn } from './span.ts';
import { addressOf, kernels, workspace } from './workspace.ts';

const FIRST_POST = addressOf('PLAIN_POSTS');
const PLACES = addressOf('PLAIN_PLACES') / 4;
const ENDS = addressOf('PLAIN_ENDS') / 4;
/** The first word and the first byte of the plain posts in the workspace. */
const FIRST_WORD = FIRST_POST / 4;
const FIRST_BYTE = addressOf('PLAIN_BYTES');
/** See `assembly/plain/select.ts`. */
const NOTES = addressOf('PLAIN_NOTES');

/** The word that a plain post has for each of these languages. A longer code is no plain post's. */
export function plainLanguageCodes(languages: readonly string[]): number[] {
  return [...new Set(languages)]
    .filter(({ length }) => length <= 3)
    .map((each) => Buffer.from(each.padEnd(4, '\0')).readInt32LE());
}

/**
 * Most rows of a table, and most tweets, need none of the rules for odd values: each field is just the bytes of a cell
 * or of a string. `assembly/plain/` gathers such posts by the hundred, and they are selected and put into a batch
 * together. They are the thread's only ones, and hold until they are delivered.
 */
class PlainPosts {
  private readonly languages = new Map<number, string>();
  private ownNames: readonly string[] = [];

  constructor() {
    this.clear();
  }

  /** Tells the kernel where the records that follow have their cells, and what the own ones among those are called. */
  locate(places: readonly number[], ownNames: readonly string[], languages: readonly number[] = []): void {
    workspace.words.set(places, PLACES);
    workspace.words[PLACES + Code.END_OF_OWN] = Code.OWN_CELLS + ownNames.length;
    this.ownNames = ownNames;
    workspace.words.fill(0, PLACES + Code.WANTED_LANGUAGES, PLACES + Code.PLACE_COUNT);
    if (Code.WANTED_LANGUAGES + languages.length <= Code.PLACE_COUNT)
      workspace.words.set(languages, PLACES + Code.WANTED_LANGUAGES);
  }

  get count(): number {
    return (workspace.words[ENDS]! - FIRST_POST) / (Code.POST_WORDS * 4);
  }

  get notices(): number {
    return workspace.words[ENDS + 2]!;
  }

  get isFull(): boolean {
    return (
      this.count === Code.MAX_POSTS || workspace.words[ENDS + 1]! - FIRST_BYTE > Code.MAX_BYTES - Code.MAX_POST_BYTES
    );
  }

  word(post: number, part: number): number {
    return workspace.words[FIRST_WORD + post * Code.POST_WORDS + part]!;
  }

  timeMs(post: number): number | undefined {
    const timeMs = workspace.doubles[(FIRST_WORD + post * Code.POST_WORDS + Code.TIME) >> 1]!;
    return Number.isNaN(timeMs) ? undefined : timeMs;
  }

  isRetweet(post: number): boolean {
    return this.word(post, Code.ORIGINAL_USER_ID) !== 0;
  }

  span(post: number, part: number, skippedBytes = 0): Utf8 {
    return spanOf(this.word(post, part) + skippedBytes, this.word(post, part + 1));
  }

  /** Which of the own cells has this name. */
  ownCell(name: string): number {
    return this.ownNames.indexOf(name);
  }

  /** A `PlainView`, which holds until the next call. */
  view(post: number): Post {
    VIEW.index = post;
    return VIEW as unknown as Post;
  }

  language(post: number): string {
    return this.languageOf(this.word(post, Code.LANGUAGE));
  }

  countLanguages(add: (language: string, posts: number) => void): void {
    const { words } = workspace;
    for (let at = NOTES / 4, end = at + 2 * kernels.countLanguages(); at < end; at += 2)
      add(this.languageOf(words[at]!), words[at + 1]!);
  }

  /** The hashes hold until the next call of any method. */
  summarise() {
    const notes = workspace.doubles.subarray(NOTES / 8, NOTES / 8 + kernels.summarise());
    return {
      firstMs: notes[0]!,
      lastMs: notes[1]!,
      retweets: notes[2]!,
      withoutAuthor: notes[3]!,
      hashes: notes.subarray(4),
    };
  }

  keepLanguages(codes: readonly number[]): void {
    workspace.words.set(codes, NOTES / 4);
    kernels.keepLanguages(codes.length);
  }

  /** Keeps the posts whose own field is from `least` to `most`. Does nothing, and gives false, if one has no whole number there. */
  keepNumbers(name: string, least: number, most: number): boolean {
    return kernels.keepNumbers(Code.OWN_VALUES + 2 * this.ownCell(name), least, most) !== 0;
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
    workspace.words[ENDS + 2] = 0;
  }

  private languageOf(code: number): string {
    if (!this.languages.has(code))
      this.languages.set(code, String.fromCharCode(code & 0xff, (code >> 8) & 0xff, code >> 16).replace('\0', ''));
    return this.languages.get(code)!;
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
    const value = decoded(plainPosts.span(this.index, Code.OWN_VALUES + 2 * plainPosts.ownCell(name))).trim();
    return value ? [value] : [];
  }
}

const VIEW = new PlainView();

export type { PlainPosts };
export const plainPosts = new PlainPosts();

/** Passes on the posts that were taken. It must come before the next `await`, also after an error. */
export function deliverPlainPosts(sink: { plainPosts?(posts: PlainPosts): void }): void {
  try {
    if (plainPosts.count + plainPosts.notices > 0) sink.plainPosts?.(plainPosts);
  } finally {
    plainPosts.clear();
  }
}
