import type { Role } from '../exporters/exporter.ts';
import { USUAL_EXTRAS } from '../exporters/usual-names.ts';
import type { RecordSink, Source } from '../format.ts';
import type { ReadingOptions } from '../options.ts';
import { AskedFields } from './asked-fields.ts';
import { CellReader } from './cell-reader.ts';
import type { Column } from './column.ts';
import type { Decided } from './decide.ts';
import { DescribedPost } from './described-post.ts';
import { escapingsOf, lateEscapeTest } from './escapes.ts';
import { describeChoices, doubtsOf } from './judging/wording.ts';
import type { Layout } from './layout.ts';
import { removeMarkup } from './marked-up.ts';
import { PlainRows } from './plain-rows.ts';
import { isEmpty } from './values.ts';
import { findWeiboMentions } from './weibo.ts';

const SINGLE_VALUES = /^(?:retweeted)?(?:text|id|userId|handle|userName|language|time)$/i;
export const SOURCE_FIELDS = 'id text userId handle userName followers language time hashtags mentions links'.split(
  ' ',
) as Role[];

/** All that is decided about some records before the first of them is read. */
export interface Decisions<R> extends Decided<R> {
  /** Names the source where there is no exporter. */
  kind: 'table' | 'JSON';
  /** Whether a column may hold text that was escaped when it was saved. */
  mayBeEscaped?: boolean;
  /** The record as one line of JSON. */
  asJson(record: R): string;
}

function sourceOf<R>(decisions: Decisions<R>, likes?: Column<R>): Source {
  const { exporter, kind, layout, shape } = decisions;
  // In JSON every path of an exporter has a column, whether or not the records have its keys.
  const isThere = (column?: Column<R>) =>
    column && (kind === 'table' || shape.sample.some((record) => column.read(record) !== undefined));
  const retweet = [layout.retweetedId, layout.retweetedHandle, layout.isRetweet].find(isThere);
  const columns = [...SOURCE_FIELDS.map((field) => [field, layout[field]] as const), ['retweet', retweet] as const];
  const names = columns.flatMap(([field, column]) => (isThere(column) ? [[field, column?.name]] : []));
  return {
    exporter: exporter?.name ?? kind,
    fields: Object.fromEntries(names),
    hasLikes: Boolean(isThere(likes)),
    guess: describeChoices(decisions),
  };
}

/** Turns records of one layout into posts. */
export class PostReader<R> {
  readonly source: Source;
  readonly asked: AskedFields<R>;
  private readonly fields: CellReader<R>;
  private readonly warnings: string[] = [];
  private sink: RecordSink | undefined;
  /** By the name of a column of prose, until it has been warned of. */
  private readonly lateEscapeTests = new Map<string, (cell: string) => boolean>();

  constructor(
    private readonly decisions: Decisions<R>,
    options: ReadingOptions,
    private readonly file: string,
  ) {
    const { exporter, shape, mayBeEscaped, asJson } = decisions;
    // A spread would give the first copy a shape of its own, and code that was compiled for it would not serve the next.
    const layout = Object.assign({}, decisions.layout);
    for (const [role, column] of Object.entries(layout) as [keyof Layout<R>, Column<R> | undefined][])
      if (column && mayBeEscaped && SINGLE_VALUES.test(role)) layout[role] = this.unescaped(column, role, options);
    const isTextDecoded = removeMarkup(layout, shape, exporter);
    findWeiboMentions(layout, shape);
    this.asked = new AskedFields(options.fields, shape, exporter, USUAL_EXTRAS);
    this.fields = new CellReader(
      { layout, asked: this.asked, asJson, isTextDecoded },
      exporter,
      options,
      shape.sample,
      (message, example) => this.warn(example ? `${message}; the first is "${example.slice(0, 40)}"` : message),
      (column, cell) => this.checkForEscapes(column, cell),
    );
    this.source = sourceOf(decisions, this.asked.columnOf('likes'));
    this.warnings.push(...doubtsOf(decisions));
  }

  /** Missing where every row needs the rules of `CellReader`. */
  plainRows(): PlainRows | undefined {
    const { layout, zone, isDateOrderOpen, decodesEntities } = this.fields;
    return zone || isDateOrderOpen || this.asked.identity
      ? undefined
      : PlainRows.of(layout, this.asked.plain, decodesEntities);
  }

  get isDateOrderOpen(): boolean {
    return this.fields.isDateOrderOpen;
  }

  learnDateOrder(record: R): void {
    this.fields.learnDateOrder(record);
  }

  /** A warning waits until a record is read, since a layout may be worked out and never used. */
  warn(message: string, sink = this.sink): void {
    if (sink) sink.warn?.(`${this.file}: ${message}`);
    else this.warnings.push(message);
  }

  begin(sink: RecordSink): void {
    this.sink = sink;
    for (const message of this.warnings.splice(0)) this.warn(message);
  }

  read(record: R, offset: number, sink: RecordSink): void {
    if (sink !== this.sink) this.begin(sink);
    const { fields } = this;
    const notice = fields.cell(fields.layout.notice, record);
    const lack = notice || fields.exporter?.mayBeAnonymous ? undefined : fields.lackOf(record);
    if (notice) sink.skip('notice', offset, notice.slice(0, 40));
    else if (lack && (this.decisions.needsIdAndAuthor || !fields.text(fields.layout.text, record)))
      sink.skip('incomplete', offset, lack);
    else sink.record(new DescribedPost(fields, record), offset);
  }

  private checkForEscapes({ name }: Column<R>, cell: string): void {
    if (!this.lateEscapeTests.get(name)?.(cell)) return;
    this.lateEscapeTests.delete(name);
    this.warn(
      String.raw`column "${name}" holds escapes such as \n or Ã© only in later rows, and they were left as they are; --unescape decodes them`,
    );
  }

  private unescaped(column: Column<R>, role: string, options: ReadingOptions): Column<R> {
    const { shape, exporter } = this.decisions;
    const cells = shape.sample
      .map((record) => column.read(record))
      .filter((cell): cell is string => typeof cell === 'string' && !isEmpty(cell));
    const isProse = /text$/i.test(role);
    const escapings = escapingsOf(cells, {
      isProse,
      escapesLineBreaks: exporter?.escapesLineBreaks,
      isGiven: options.unescape,
    });
    if (isProse) this.lateEscapeTests.set(column.name, lateEscapeTest(cells, escapings));
    if (escapings.length === 0) return column;
    if (role === 'text')
      this.warn(`column "${column.name}" holds ${escapings.map(({ what }) => what).join(' and ')}, which were decoded`);
    return {
      name: column.name,
      cellPaths: column.cellPaths,
      isComputed: column.isComputed,
      read(record) {
        const cell = column.read(record);
        return typeof cell === 'string' ? escapings.reduce((text, { undo }) => undo(text), cell) : cell;
      },
    };
  }
}
