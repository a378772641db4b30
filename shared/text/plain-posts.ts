import type { Post, Utf8 } from '../records.ts';
import { normaliseLanguage } from './language.ts';
import * as Code from './plain-codes.ts';
import { decoded, spanOf } from './span.ts';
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
  locate(places: readonly number[], ownNames: readonly string[]): void {
    workspace.words.set(places, PLACES);
    workspace.words[PLACES + Code.END_OF_OWN] = Code.OWN_CELLS + ownNames.length;
    this.ownNames = ownNames;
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

  text(post: number): Utf8 {
    return spanOf(this.word(post, Code.TEXT), this.word(post, Code.TEXT + 1));
  }

  ownValue(post: number, name: string): Utf8 {
    const part = Code.OWN_VALUES + 2 * this.ownNames.indexOf(name);
    return spanOf(this.word(post, part), this.word(post, part + 1));
  }

  /** For what asks a post for nothing but the `values` of own fields. It holds until the next call. */
  withValues(post: number): Post {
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

const VIEW = {
  kind: 'post',
  index: 0,
  values(name: string): string[] {
    const value = decoded(plainPosts.ownValue(this.index, name)).trim();
    return value ? [value] : [];
  },
};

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
