import { isDeepStrictEqual } from 'node:util';
import { openKey, withoutAccounts } from '../../shared/batch/plan/pseudonym-key.ts';
import { JOBS } from '../../shared/jobs/registry.ts';
import { ALL_JOBS, DEFAULT_JOBS, fieldsToRead } from '../../shared/jobs/requested.ts';
import type { RecordKind } from '../../shared/records.ts';
import { parseRequest, type Request, type ValidRequest } from '../../shared/request.ts';
import { runCommand } from '../../shared/results/report/command.ts';
import { describeSelection } from '../../shared/selection/describe.ts';
import { isReadByFormats } from '../../shared/selection/fields.ts';
import { anyStorage } from '../../shared/storage/any.ts';
import { gatherInputs } from '../execute.ts';
import type { RunOptions } from '../local/run.ts';
import { acceptRequest, jobFolderIn } from '../own-jobs.ts';
import { type Address, type Fields, joinedFields, VIEW_FIELDS } from './address.ts';
import { Choices } from './choices.ts';
import { Counter } from './counter.ts';
import { KeptPosts, ONLY_POSTS } from './kept-posts.ts';
import { surveyInput } from './survey.ts';
import { type ExploredView, exploredView } from './view.ts';

const FIRST_POSTS = 10;
const USUAL_JOBS: Record<RecordKind, string[]> = {
  post: ['words', 'hashtags', 'mentions', 'domains', 'users'],
  article: ['words', 'entities'],
  document: ['entities'],
  mentions: ['topics'],
};
/** With pseudonyms, these stay out of the address, since the user may have given real names in them. */
const MAY_NAME_ACCOUNTS = ['where', 'matchAll', 'without', 'user', 'withoutUser', 'track'];

export interface ExplorerSettings extends Pick<RunOptions, 'workers' | 'cache' | 'signal'> {
  jobFiles?: string[];
  /** For the kept posts. */
  memoryBytes: number;
}

/** What the page shows whatever the view. */
export interface Frame {
  /** Which posts the flags select that no view can change. */
  selection?: string;
  fields: string[];
  suggested: string[];
  jobs: { name: string; title: string }[];
}

export interface Answer extends ExploredView {
  selected?: number;
  articles?: number;
  command: string;
  notes: string[];
}

export type Explorer = Awaited<ReturnType<typeof openExplorer>>;

/** Parts the flags into those that a view can change, and those that hold for every view. */
function divided(given: Request): { opening: Fields; fixed: Request } {
  const isChosen = ([field]: [string, unknown]) =>
    (VIEW_FIELDS as string[]).includes(field) &&
    field !== 'jobs' &&
    !(given.pseudonymise && MAY_NAME_ACCOUNTS.includes(field));
  const entries = Object.entries(given);
  return {
    opening: Object.fromEntries(entries.filter(isChosen)),
    fixed: Object.fromEntries(entries.filter((entry) => !isChosen(entry))) as Request,
  };
}

/** Checks the user's flags, and gives what answers each view of their input. */
export async function openExplorer(given: Request, scratch: string, settings: ExplorerSettings) {
  const { jobFiles, memoryBytes, workers, cache, signal } = settings;
  const { ownJobs = [] } = await acceptRequest({ ...given, jobFiles }, scratch);
  const { opening, fixed: typed } = divided(given);
  const { request: located, missingSources } = await gatherInputs(parseRequest(typed, ownJobs), scratch, signal);
  const { kinds, fields, suggested } = await surveyInput(located);
  const hasPosts = kinds.includes('post') || kinds.length === 0;

  const chosenJobs = given.jobs ?? (hasPosts ? ['post' as const, ...kinds] : kinds).flatMap((kind) => USUAL_JOBS[kind]);
  const timeline = hasPosts ? ['timeline'] : kinds.includes('article') ? ['newsTimeline'] : [];
  const namesRival = !hasPosts && chosenJobs.some((job) => [ALL_JOBS, DEFAULT_JOBS, 'timeline'].includes(job));
  const panels = {
    jobs: [...new Set([...(namesRival ? [] : timeline), ...chosenJobs, ...ownJobs.map(({ name }) => name)])],
    ...(timeline.length > 0 && { sample: FIRST_POSTS }),
  };
  const { ownJobs: _, ...fixed } = { ...located, ...panels };
  const pseudonyms = await openKey(anyStorage, located, []);
  const shown = (pseudonyms ? withoutAccounts(typed as ValidRequest, pseudonyms) : typed) as Request;
  const hidesNames = Object.entries(typed).some(
    ([field, value]) => !isDeepStrictEqual(value, shown[field as keyof Request]),
  );

  const objection = (ownJobs.length > 0 && 'Your own job may ask for any field') || (!hasPosts && ONLY_POSTS);
  const offered = [...suggested.filter(isReadByFormats), ...(fieldsToRead({ jobs: ['clusters'] }) ?? [])];
  const kept = objection || new KeptPosts(memoryBytes, offered);
  const counter = new Counter(missingSources, { workers, cache, jobFolder: jobFolderIn(scratch) }, kept);
  const choices = new Choices();
  const jobFlags = jobFiles?.flatMap((file) => ['--job-file', file]);
  const requestAt = (address: Address) => parseRequest(joinedFields(fixed, address.fields), ownJobs);
  const frame: Frame = {
    ...{ selection: describeSelection(shown), fields, suggested },
    jobs: JOBS.filter(
      ({ name, reads, line, broughtBy, companionOf, excludes }) =>
        !(line || broughtBy || companionOf || excludes || panels.jobs.includes(name)) &&
        reads.some((kind) => kinds.includes(kind)),
    ).map(({ name, title }) => ({ name, title })),
  };

  async function answer(address: Address, watching: Pick<RunOptions, 'signal' | 'onProgress'>): Promise<Answer> {
    const request = requestAt(address);
    const summary = await counter.count(request, watching);
    const hidden = 'The flags that you started with may name accounts, so the command has pseudonyms in their place.';
    return {
      ...exploredView(summary, request, address, choices),
      selected: summary.stats.selected,
      articles: summary.stats.articles?.count,
      command: runCommand(joinedFields({ ...shown, ...panels }, address.fields), jobFlags),
      notes: [...(hidesNames ? [`${hidden} Put your own words back before you run it.`] : []), counter.source],
    };
  }

  return { inputs: given.input, opening, frame, choices, counter, requestAt, answer };
}
