import type { InspectedPart, Inspection } from '../../shared/batch/inspect.ts';
import type { SourceField } from '../../shared/formats/format.ts';
import { type CopiedRecord, SOURCE_FIELDS } from '../../shared/input/sample.ts';
import type { Need } from '../../shared/jobs/job.ts';
import { JOBS } from '../../shared/jobs/registry.ts';
import { KIND_NAMES, SKIP_KINDS } from '../../shared/records.ts';
import { formatShare } from '../../shared/results/report/figures.ts';
import { exportersInWords } from '../../shared/results/report/wording.ts';
import { SAMPLED_RECORDS, type UsableField } from '../../shared/selection/field-sample.ts';
import { UNDETERMINED } from '../../shared/text/language.ts';
import { listed } from '../../shared/text/phrases.ts';
import { formatBytes, formatCount } from '../../shared/text/quantities.ts';
import { fitted, INDENT, paragraphsAsText, prose, wrapped } from './layout.ts';
import { printable, shortened, styled } from './text.ts';
import { truncated, widthOf } from './width.ts';

const LABEL_WIDTH = 11;
const SHARE_WIDTH = 5;
const MAX_TEXT_LINES = 3;
/** Where an input has no column for these, they are looked for in the text. */
const FOUND_IN_TEXT: SourceField[] = ['retweet', 'hashtags', 'mentions', 'links'];

const MAX_OWN_FIELDS = 40;
const MAX_VALUE_WIDTH = 24;

/** What cannot be asked of posts that have none of some fields: these flags, and the jobs that have the need. */
const NEEDS: { name: string; need?: Need; anyOf: SourceField[]; flags: string[]; unless?: string }[] = [
  { name: 'Id', anyOf: ['id'], flags: ['--unique', 'the warning about repeats'] },
  { name: 'Time', need: 'time', anyOf: ['time'], flags: ['--by', '--from', '--to'] },
  { name: 'Author', need: 'author', anyOf: ['userId', 'handle'], flags: ['--user', '--count accounts'] },
  { name: 'Language', need: 'language', anyOf: ['language'], flags: ['--lang'], unless: 'you add --detect-language' },
  { name: 'Retweets', need: 'retweets', anyOf: ['retweet'], flags: [] },
];

function ruledOut({ need, flags, unless }: (typeof NEEDS)[number]): string {
  const jobs = JOBS.filter(({ needs }) => need && needs?.includes(need)).map(({ name }) => name);
  return `rules out ${listed([...jobs, ...flags])}${unless ? `, unless ${unless}` : ''}`;
}

/** A label, with its text wrapped beside it. */
function labelled(label: string, text: string, width: number, labelWidth = LABEL_WIDTH): string[] {
  return wrapped(shortened(text), width - INDENT.length - labelWidth).map(
    (line, index) => INDENT + fitted(index === 0 ? label : '', labelWidth) + line,
  );
}

function titled(title: string, lines: readonly string[]): string[] {
  return lines.length > 0 ? [styled('bold', title), ...lines] : [];
}

function factLines(facts: Record<string, string | undefined>, width: number): string[] {
  return Object.entries(facts).flatMap(([label, text]) => (text ? labelled(label, text, width) : []));
}

function layersOf({ containers, encoding, format, sources }: InspectedPart) {
  return {
    Container: containers.toReversed().join(' in ') || 'none',
    Encoding: encoding,
    Format: format,
    Exporter: exportersInWords(sources.map(({ exporter }) => exporter)),
  };
}

function countsOf({ kind, records, skipped }: InspectedPart, isWhole: boolean) {
  const skips = SKIP_KINDS.filter((skip) => skipped[skip] > 0).map((skip) => `${skip} ${formatCount(skipped[skip])}`);
  return {
    Holds: `${KIND_NAMES[kind]}: ${formatCount(records)}${isWhole ? '' : ' in the part that was read'}`,
    Skipped: skips.join(', '),
  };
}

function fieldLines({ sources, filled, records }: InspectedPart, width: number): string[] {
  return SOURCE_FIELDS.flatMap((field) => {
    const columns = [...new Set(sources.flatMap(({ fields }) => fields[field] ?? []))].join('; ');
    if (!columns && !filled[field]) return [];
    const label = fitted(field, LABEL_WIDTH - 1) + formatShare((filled[field] ?? 0) / records).padStart(SHARE_WIDTH);
    const otherwise = FOUND_IN_TEXT.includes(field) ? '(found in the text)' : '(worked out)';
    return labelled(label, columns || otherwise, width, label.length + INDENT.length);
  });
}

/** A name is never cut, since it has to be typed. A long one gets a line of its own. */
function usableLines(fields: readonly UsableField[], width: number): string[] {
  const nameWidth = Math.min(Math.floor(width * 0.4), Math.max(...fields.map(({ name }) => widthOf(printable(name)))));
  return fields.flatMap(({ name, share, values }) => {
    const examples = values.map((value) => truncated(printable(value), MAX_VALUE_WIDTH)).join(' | ');
    const figures = ` ${formatShare(share).padStart(SHARE_WIDTH)}  ${examples}`;
    const fits = widthOf(printable(name)) <= nameWidth;
    const line = truncated(INDENT + fitted(fits ? printable(name) : '', nameWidth) + figures, width);
    return [...(fits ? [] : prose([name], width, INDENT)), line];
  });
}

function usableParagraphs({ fields, records }: InspectedPart, width: number): string[][] {
  const [common, own] = [fields.filter(({ isCommon }) => isCommon), fields.filter(({ isCommon }) => !isCommon)];
  const more =
    own.length > MAX_OWN_FIELDS ? [`and ${formatCount(own.length - MAX_OWN_FIELDS)} more, which --json lists`] : [];
  const which = records > SAMPLED_RECORDS ? `, in the first ${formatCount(SAMPLED_RECORDS)} records` : '';
  return [
    titled(`Fields for --where, --group, --rank and --count${which}`, usableLines(common, width)),
    titled("The source's own fields, for the same flags", [
      ...usableLines(own.slice(0, MAX_OWN_FIELDS), width),
      ...prose(more, width, INDENT),
    ]),
  ];
}

function needsOf({ kind, records, filled }: InspectedPart) {
  return kind === 'post' && records > 0 ? NEEDS.filter(({ anyOf }) => !anyOf.some((field) => filled[field])) : [];
}

/** Only what is always filled tells files apart: the rest differs within one collection too. */
function columnsOf({ fields }: InspectedPart): string[] {
  return fields.flatMap(({ name, isCommon, share }) => (isCommon || name.includes('.') || share < 1 ? [] : [name]));
}

function recordLines({ time, handle, userId, language, id, retweetOf, title, text }: CopiedRecord, width: number) {
  const room = width - 2 * INDENT.length;
  const facts = [
    time,
    handle ? `@${handle}` : userId,
    language !== UNDETERMINED && language,
    retweetOf && `retweet of ${retweetOf}`,
    id && `id ${id}`,
    title,
  ];
  const heading = truncated(printable(facts.filter(Boolean).join('  ')), width - INDENT.length);
  // A text can be megabytes long.
  const start = text.slice(0, 2 * room * (MAX_TEXT_LINES + 1));
  const lines = wrapped(printable(start).replace(/ +/g, ' ').trim(), room);
  const shown = [...lines.slice(0, MAX_TEXT_LINES - 1), truncated(lines.slice(MAX_TEXT_LINES - 1).join(' '), room)];
  return [
    ...(heading ? [INDENT + styled('dim', heading)] : []),
    ...shown.filter(Boolean).map((line, index) => (heading || index > 0 ? INDENT + INDENT : INDENT) + line),
  ];
}

function detailParagraphs(part: InspectedPart, width: number): string[][] {
  const hasPosts = part.kind === 'post' && part.records > 0;
  const missing = needsOf(part).flatMap((need) => labelled(need.name, ruledOut(need), width));
  const first = part.first.flatMap((record) => recordLines(record, width));
  return [
    titled('Parts of a post: the share that have each, and its column', hasPosts ? fieldLines(part, width) : []),
    titled('Missing from all the posts that were read', missing),
    ...usableParagraphs(part, width),
    titled('The first records', first),
  ];
}

function remarkLines({ file, skipExamples, warnings, error }: Inspection, width: number): string[] {
  // The heading has named the file.
  const line = (label: string, message: string) =>
    labelled(label, message.replace(`${file}: `, '').replace(`${file}/`, ''), width);
  return [
    ...skipExamples.flatMap(({ file, kind, offset, reason }) =>
      line('Skipped', `${file}: ${kind} at byte ${formatCount(offset)}: ${reason}`),
    ),
    ...warnings.flatMap((warning) => line('Warning', warning)),
    ...(error ? line('Error', error) : []),
  ];
}

/** Gives a function that describes one file after another. A file that is read like the one before gets two lines. */
export function inspectionRenderer(width: number): (inspection: Inspection) => string {
  let lastReading: string | undefined;
  return (inspection) => {
    const { file, bytes, isWhole, parts } = inspection;
    const title = (name: string) => shortened(name === file ? `${file} (${formatBytes(bytes)})` : name);
    const remarks = remarkLines(inspection, width);
    if (parts.length === 0) {
      lastReading = undefined;
      return paragraphsAsText([
        titled(title(file), remarks.length > 0 ? remarks : labelled('Holds', 'nothing', width)),
      ]);
    }
    let isLikeLast = false;
    const paragraphs = parts.flatMap((part, index) => {
      const [layers, counts] = [layersOf(part), countsOf(part, isWhole || index < parts.length - 1)];
      const reading = JSON.stringify([layers, part.sources, needsOf(part), columnsOf(part)]);
      isLikeLast = reading === lastReading;
      lastReading = reading;
      const facts = factLines({ ...(isLikeLast ? { Read: 'like the one above' } : layers), ...counts }, width);
      return [titled(title(part.file), facts), ...(isLikeLast ? [] : detailParagraphs(part, width))];
    });
    if (isLikeLast && parts.length === 1) paragraphs[0]!.push(...remarks);
    else paragraphs.push(titled('What a run would say', remarks));
    return paragraphsAsText(paragraphs);
  };
}
