// What a real mapper, combiner and renderer make of 200 MB of tweets, and the same multiplied to any size.
import { tweetLines } from '../../bench/data/tweets.ts';
import { SHARES } from '../../shared/batch/aws/model.ts';
import { cloudPlanSettings } from '../../shared/batch/aws/sizing.ts';
import { workLayout } from '../../shared/batch/layout.ts';
import { loadReceipt } from '../../shared/batch/partials/receipt.ts';
import { wholeSlice } from '../../shared/batch/partials/slices.ts';
import { draftPlan } from '../../shared/batch/plan/plan.ts';
import { splitBytes } from '../../shared/batch/plan/splits.ts';
import { savePlan, splitOutputs } from '../../shared/batch/plan/store.ts';
import { combine } from '../../shared/batch/stages/combine.ts';
import { map } from '../../shared/batch/stages/map.ts';
import { loadRankings } from '../../shared/batch/stages/publish.ts';
import { writeSlice } from '../../shared/batch/stages/sections.ts';
import { bytesIn } from '../../shared/storage/multipart.ts';
import { archiveOf } from './archive.ts';

const SAMPLE_BYTES = 200e6;

const lines = tweetLines(1);
const TWEETS = Buffer.from(Array.from({ length: 8000 }, () => `${lines.next().value}\n`).join(''));

/** How many bytes each of a section's files gets for a byte of its entries, and its rows for the report. */
async function renderSection(bucket, request, { runs, ...section }) {
  const growth = {};
  const open = async (file) => ({
    write: async (text) => {
      growth[file] = (growth[file] ?? 0) + Buffer.byteLength(text) / bytesIn(runs);
    },
  });
  const leading = await writeSlice(bucket, request, section, wholeSlice(runs), open);
  return { job: section.job.name, kind: section.kind, growth, leading };
}

/** Each job's runs lie in the data of its last pass. The replay gives a combiner one object for them all. */
function inOneObject(bucket, ranked) {
  const parts = ranked.runs.map(({ location, start, end }) => bucket.objects.get(location).bytes.subarray(start, end));
  let end = 0;
  const runs = ranked.runs.map((run) => {
    const shift = end - run.start;
    end = run.end + shift;
    return { ...run, start: run.start + shift, end, marks: run.marks.map(([at, ...rest]) => [at + shift, ...rest]) };
  });
  return { ranked: { ...ranked, runs }, rankedData: Buffer.concat(parts) };
}

export async function runSample(fileBytes, fields) {
  const { bucket, request } = archiveOf(SAMPLE_BYTES, fileBytes, fields, TWEETS);
  const host = { storage: bucket, tallyBudgetBytes: 2 ** 30 };
  const { result } = await bucket.clock.time(async () => {
    const draft = await draftPlan(bucket, request, cloudPlanSettings('bucket', 'sample', 1));
    const { plan } = draft;
    const tasks = await savePlan(host, draft);
    await map(host, plan, tasks.map[0]);
    for (let pass = 0; pass < plan.passes; pass++) await combine(host, plan, { ...tasks.combine[0], pass });
    const ranked = await loadReceipt(bucket, workLayout(plan.work).ranked(0));
    const sections = [];
    for (const section of (await loadRankings(bucket, plan)).sections)
      sections.push(await renderSection(bucket, request, section));
    const mapped = await loadReceipt(bucket, (await splitOutputs(bucket, plan))[0]);
    return { files: plan.files, mapped, ...inOneObject(bucket, ranked), sections };
  });
  return result;
}

/** The sample's lines and exported blocks again and again, as a mapper would leave them for this split. */
export function multipliedMapping({ mapped, files }, split) {
  const period = mapped.segments[0][0];
  const isPack = split.pieces.length > 1;
  const copies = Math.ceil(isPack ? split.pieces.length / files : splitBytes(split) / SAMPLE_BYTES);
  const repeated = (ranges) =>
    Array.from({ length: copies }, (_, copy) =>
      ranges.map((range) => ({
        ...range,
        piece: isPack ? range.piece + copy * files : 0,
        start: range.start + copy * period,
        end: range.end + copy * period,
      })),
    )
      .flat()
      .filter(({ piece }) => piece < split.pieces.length);
  // The counts are left out, since merging a hundred gigabytes of them is no test's work.
  const receipt = { ...mapped, segments: [], lines: repeated(mapped.lines), exported: repeated(mapped.exported ?? []) };
  return { receipt, dataBytes: copies * period };
}

/** The sample's sorted runs, as long as the model says that one combiner's are when it keeps every entry. */
export function multipliedRanking({ ranked, rankedData }, plan, partition) {
  const factor = Math.ceil((plan.bytes * SHARES.counts * SHARES.merged) / plan.tasks.combine / rankedData.length);
  // No two combiners hold the same key.
  const ownKey = (key) => Buffer.concat([Buffer.from(key, 'base64'), Buffer.from(`${partition}`)]).toString('base64');
  const runs = ranked.runs.map((run) => ({
    ...run,
    start: run.start * factor,
    end: run.end * factor,
    marks: run.marks.map(([offset, number, count, key]) => [offset * factor, number * factor, count, ownKey(key)]),
  }));
  return { runs, dataBytes: rankedData.length * factor };
}
