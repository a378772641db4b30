import { parseTime } from '../../posts/time.ts';
import type { Column, Shape } from '../column.ts';
import { proseColumn } from '../prose.ts';
import { Evidence, settledShare } from './evidence.ts';
import { type JudgedRole, nameScore } from './name-scores.ts';
import { uniqueShare, valueScore, WORDS_OF_PROSE } from './value-scores.ts';
import type { Meaning } from './vocabulary.ts';

/** What values alone are worth, against names that score up to about 10. */
const NAMELESS_SCORE = 3;
/** A runner-up with this share of the winner's score is about as likely. */
const CLOSE = 0.87;
/** For `post_date` in a table of comments. */
const OTHER_SUBJECT_FACTOR = 0.55;
/** So many rows without a repeat show that a post's id is not shared by its comments. */
const ROWS_OF_PROOF = 100;
const NOT_WHEN_WRITTEN: readonly Meaning[] = ['later', 'user', 'person', 'owner', 'page', 'other', 'retweet'];

export interface Choice<R> {
  readonly column: Column<R>;
  readonly score: number;
  /** Set if its name said nothing. */
  readonly isByValues?: boolean;
  /** Set if only later rows can have a value. */
  readonly isEmpty?: boolean;
  /** A column that is about as likely, and would give other results. */
  readonly rival?: Column<R>;
}

/** Whether it makes no odds which of two columns has a role. */
function agree<R>(role: JudgedRole, { cells: first }: Evidence<R>, { cells: second }: Evidence<R>): boolean {
  if (role === 'id' || role === 'userId' || role === 'handle')
    return settledShare(first, second) === 1 && settledShare(second, first) === 1;
  const gist = (cell: string) =>
    role === 'time' ? Math.floor((parseTime(cell, 'dmy') ?? 0) / 60_000) : cell.slice(0, 20);
  return first.filter((cell, row) => gist(cell) !== gist(second[row]!)).length <= first.length / 5;
}

/** Finds the column for each role by the words in its name and by its values. */
export class Judge<R> {
  private text: Evidence<R> | undefined;
  private free: Evidence<R>[];
  private knownSubject: Meaning | undefined;

  constructor(private readonly shape: Shape<R>) {
    this.free = shape.list().map((column) => new Evidence(column, shape.sample));
  }

  /** Keeps a column from having a second role. Ids are judged against the text, so that is given first. */
  take(role: string, column: Column<R>): void {
    const names = [column.name, ...column.name.split(/ (?:or|and) /)];
    this.free = this.free.filter((each) => !names.includes(each.column.name));
    if (role === 'text') this.text = this.evidenceOf(column);
  }

  evidenceOf(column: Column<R>): Evidence<R> {
    return new Evidence(column, this.shape.sample);
  }

  /** Whether the values speak against a column that an exporter's description gives a role. */
  refutes(role: JudgedRole, column: Column<R>): boolean {
    const evidence = this.evidenceOf(column);
    if (evidence.isEmpty) return true;
    return role === 'id' ? uniqueShare(evidence, this.text) < 0.5 : role === 'time' && evidence.timeShare === 0;
  }

  choose(role: JudgedRole): Choice<R> | undefined {
    const [best, ...others] = this.free
      .map((evidence) => ({ evidence, score: this.score(evidence, role) }))
      .filter(({ score }) => score > 0)
      .sort((a, b) => b.score - a.score);
    const nameless = (best?.score ?? 0) < NAMELESS_SCORE ? this.byValues(role) : [];
    if (nameless[0] && nameless[0] !== best?.evidence.column)
      return { column: nameless[0], score: NAMELESS_SCORE, isByValues: true, rival: nameless[1] };
    if (!best) return undefined;
    const rival = others.find(
      ({ evidence, score }) => score >= best.score * CLOSE && !agree(role, best.evidence, evidence),
    );
    const { column, isEmpty } = best.evidence;
    const isProse = (each: Evidence<R>) => each !== best.evidence && each.wordsPerCell >= WORDS_OF_PROSE;
    const prose = role === 'text' && best.score < NAMELESS_SCORE ? this.free.find(isProse) : undefined;
    return { column, score: best.score, isEmpty, rival: (prose ?? rival?.evidence)?.column };
  }

  private score(evidence: Evidence<R>, role: JudgedRole): number {
    const byName = nameScore(evidence.name, role);
    // Telegram numbers the messages of each chat by themselves, and a post's identity then takes in the chat.
    const text =
      role === 'id' && byName && (this.shape.find('chat_id') ?? this.shape.find('chat.id')) ? undefined : this.text;
    const score = byName && byName * valueScore(evidence, role, text);
    if (score === 0 || role === 'text') return score;
    const { meanings } = evidence.name;
    const subject = meanings.has('comment') ? 'comment' : meanings.has('post') ? 'post' : undefined;
    if (!subject) return score;
    if (subject === this.subject) return subject === 'comment' ? score + 1.5 : score;
    const isProven = evidence.cells.length >= ROWS_OF_PROOF && evidence.variety === 1;
    return role === 'id' && !isProven ? 0 : score * OTHER_SUBJECT_FACTOR;
  }

  /** A table of comments tells of the posts that they are under too, and those columns are not the row's own. */
  private get subject(): Meaning {
    if (!this.knownSubject) {
      const { text, shape } = this;
      const isOwnId = (column: Column<R>) => {
        const id = this.evidenceOf(column);
        const isNamed = id.name.meanings.has('comment') && nameScore(id.name, 'id') > 0;
        return isNamed && id.filledShare > 0.9 && valueScore(id, 'id', text) > 0;
      };
      const isComment = text?.name.meanings.has('comment') || shape.list().some(isOwnId);
      this.knownSubject = isComment ? 'comment' : 'post';
    }
    return this.knownSubject;
  }

  /** A label is as short as an author and repeats as often, and a count looks like an id, so few values speak alone. */
  private byValues(role: JudgedRole): Column<R>[] {
    if (role === 'text') return [proseColumn(this.shape) ?? []].flat();
    const isOwn = ({ name }: Evidence<R>) => !NOT_WHEN_WRITTEN.some((meaning) => name.meanings.has(meaning));
    const isTimes = (each: Evidence<R>) =>
      each.isWrittenTimes || (each.name.meanings.has('time') && !each.name.meanings.has('id') && each.timeShare > 0.9);
    const fits = (each: Evidence<R>) =>
      role === 'time' ? isTimes(each) && !each.isClocks : each.mostly((cell) => /^@[\w.@-]+$/.test(cell));
    if (role !== 'time' && role !== 'handle') return [];
    const [first, ...others] = this.free.filter((each) => isOwn(each) && fits(each) && each.filledShare > 0.9);
    return first ? [first, ...others.filter((other) => !agree(role, first, other))].map(({ column }) => column) : [];
  }
}
