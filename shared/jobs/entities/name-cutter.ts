import type { Word } from './capitalised.ts';
import { cuesOf } from './cues.ts';
import { traitsOf } from './gazetteer.ts';
import { keyOf, Trait } from './gazetteer-format.ts';
import type { Passage } from './passage.ts';
import type { Span } from './span.ts';
import { ARTICLES, COMMON_ENDING, MONTHS, OPENERS, PARTICLES, setOf } from './words.ts';

export interface Name extends Span {
  words: readonly Word[];
  /** Whether a form of address stood before it. */
  hasTitle: boolean;
}

/** A longer run is a headline in capitals or a list, not a name. */
const MAX_NAME_WORDS = 10;
const WELL_KNOWN = Trait.majorPlace | Trait.organization | Trait.person;
const PERSONAL = Trait.givenName | Trait.surname;

function traitsOfRun(run: readonly Word[], { text }: Passage): number {
  return run.length === 1 ? run[0]!.traits : traitsOf(keyOf(text.slice(run[0]!.start, run.at(-1)!.end)));
}

function isHead({ cues }: Word): boolean {
  return cues.includes('organization') || cues.includes('place') || cues.includes('other');
}

/** Takes the names out of a run of capitalised words, which may also hold titles and a sentence's first word. */
export class NameCutter {
  private readonly particles = setOf(PARTICLES);
  private readonly articles = setOf(ARTICLES);
  private readonly months = setOf(MONTHS);
  private readonly openers = setOf(OPENERS);

  namesIn(whole: readonly Word[], passage: Passage, hasTitle = false): Name[] {
    const last = whole.findLastIndex(({ lower }) => !this.particles.has(lower) && !this.articles.has(lower));
    const run = whole.slice(0, last + 1);
    if (run.length === 0 || run.length > 2 * MAX_NAME_WORDS) return [];
    if (run.length === 1 || !(traitsOfRun(run, passage) & (WELL_KNOWN | Trait.town))) {
      const title = titleIn(run);
      if (title) {
        const rest = run.slice(title.end);
        const before = this.namesIn(run.slice(0, title.start), passage);
        return [...before, ...this.namesIn(rest, passage, !rest[0]?.followsParticle)];
      }
      if (!hasTitle && this.isPreamble(run, passage)) return this.namesIn(run.slice(1), passage);
      const cut = secondNameIn(run, passage);
      if (cut > 0)
        return [run.slice(0, cut), run.slice(cut)].flatMap((part, index) =>
          this.namesIn(part, passage, hasTitle && index === 0),
        );
    }
    return run.length > MAX_NAME_WORDS ? [] : [{ start: run[0]!.start, end: run.at(-1)!.end, words: run, hasTitle }];
  }

  /** Whether the run's first word is no part of a name. */
  private isPreamble(run: readonly Word[], passage: Passage): boolean {
    const [word, next] = run as [Word, Word?];
    const { lower, key, traits } = word;
    if (!next && (key.length === 1 || (this.months.has(key) && (passage.language ?? 'en') === 'en'))) return true;
    if (!word.startsSentence) return false;
    if (this.articles.has(lower)) return true;
    if (this.openers.has(lower)) return !(next && traits & Trait.givenName && passage.isCapitalisedElsewhere(word));
    if (word.isAcronym) return key.length > 4 && passage.isEveryday(word) && !(traits & WELL_KNOWN) && !next;
    if (traits & (WELL_KNOWN | Trait.nationality) || passage.isCapitalisedElsewhere(word)) return false;
    const isEveryday = passage.isEveryday(word);
    if (next && !next.followsParticle) {
      // "Yesterday Ann Quill" and "Visit Norway" lose a word, but "Tidewater Energy" does not.
      const rest = run.slice(1);
      const isRestWhole = traitsOfRun(rest, passage) & WELL_KNOWN || (rest.length > 1 && next.traits & Trait.givenName);
      return (
        isEveryday && !!isRestWhole && !(traits & Trait.givenName) && !isHead(word) && !word.cues.includes('direction')
      );
    }
    if (next) return !isHead(word) && !(traits & Trait.givenName) && (isEveryday || COMMON_ENDING.test(lower));
    const following = /^ ([a-zà-ÿ]+)/.exec(passage.text.slice(word.end, word.end + 20))?.[1] ?? '';
    // What opens a sentence and is followed by "que" is a verb.
    if (following === 'que') return true;
    if (cuesOf(keyOf(following)).includes('speech') && (traits & PERSONAL || !lower.endsWith('s'))) return false;
    if (traits & PERSONAL && !(traits & Trait.englishWord)) return false;
    return isEveryday || COMMON_ENDING.test(lower);
  }
}

/** The last form of address in a run, with the words that belong to it: "Deputy Prime Minister". */
function titleIn(run: readonly Word[]): { start: number; end: number } | undefined {
  const at = run.findLastIndex((word, index) => {
    if (!word.cues.includes('title')) return false;
    const [previous, next] = [run[index - 1], run[index + 1]];
    // "Stephen King", "Copa del Rey"
    if (
      previous &&
      !word.isAcronym &&
      (word.followsParticle || (previous.traits & Trait.givenName && !(previous.traits & Trait.majorPlace)))
    )
      return false;
    // "Burger King"
    if (previous && !next && word.traits & Trait.surname) return false;
    // "Prince Edward Island", "Hospital Reina Sofía"
    return !(
      next &&
      !next.followsParticle &&
      (isHead(run.at(-1)!) || (previous && run[0]!.cues.includes('place'))) &&
      !(run.at(-1)!.traits & Trait.surname && run.length - index > 2)
    );
  });
  if (at < 0) return undefined;
  let [start, end] = [at, at + 1];
  while (start > 0 && run[start - 1]!.cues.includes('rank')) start--;
  // "Secretary General", "Secretary of State"
  if (/^(?:general|state|estado|staff)$/.test(run[end]?.key ?? '')) end++;
  // "Secretary of Defense Ann Quill"
  else if (run[end]?.followsParticle && run[end]!.cues.includes('rank')) end++;
  return { start, end };
}

/** Where a second name starts in a run, or 0. */
function secondNameIn(run: readonly Word[], passage: Passage): number {
  const first = run[0]!;
  return Math.max(
    0,
    run.findIndex((word, index) => {
      if (index === 0) return false;
      const rest = run.slice(index);
      if (word.followsParticle) {
        const before = traitsOfRun(run.slice(0, index), passage);
        // "Oslo & Bergen", "la Noruega de Quill"
        if (passage.text[word.start - 2] === '&')
          return before & Trait.majorPlace && traitsOfRun(rest, passage) & Trait.majorPlace;
        if (before & Trait.country && !(before & Trait.givenName)) return true;
        // "Ann Quill of Norway", but "Isabel de Castilla" and "Bank of Norway" are whole.
        const isPerson =
          index > 1 &&
          first.traits & Trait.givenName &&
          !run.slice(0, index).some(isHead) &&
          !run[index - 1]!.isAcronym;
        return (
          isPerson &&
          (passage.text.startsWith(' of ', run[index - 1]!.end) ||
            traitsOfRun(rest, passage) & (Trait.country | Trait.organization))
        );
      }
      // "Norwegian Ann Quill"
      const isDescribed =
        index === 1 && first.traits & (Trait.nationality | Trait.country | Trait.role) && !(first.traits & PERSONAL);
      return isDescribed && rest.length > 1 && word.traits & Trait.givenName && !rest.some(isHead);
    }),
  );
}
