import { createHash } from 'node:crypto';
import { loadDefinitions } from '../deployment/job-bundles.ts';
import { Batch } from '../engine/batch.ts';
import { type Field, type FieldContext, field, listField } from '../engine/field.ts';
import { Layout } from '../engine/layout.ts';
import { BatchMemory } from '../engine/memory.ts';
import { fieldsOf } from '../engine/question.ts';
import { State } from '../engine/state.ts';
import { TEXT } from '../engine/value-types.ts';
import type { AskedJob } from '../jobs/asked.ts';
import { onlyPrepared, prepareJobs } from '../jobs/prepare.ts';
import { rising } from '../jobs/rising.ts';
import type { Post } from '../records.ts';
import { readBytes } from '../storage/objects.ts';
import type { Storage } from '../storage/storage.ts';
import { ALL_LANGUAGES } from '../text/language.ts';
import { HASHTAG_GROUP, type Pane } from './pane.ts';
import type { CompactPost } from './post.ts';
import { type ValidStreamRequest, windowJobs } from './request.ts';
import { holdsFields, readFieldsOf, unpackedFields, valuePacker } from './values.ts';

function inGroup(group: string, key: Field): Layout {
  return new Layout({ group: { group: field(`window's ${group}`, TEXT, () => group) }, key: { key } });
}

const ALWAYS_ASKED = [
  inGroup(
    HASHTAG_GROUP,
    listField<CompactPost>("window's hashtag", (post) => post.hashtags),
  ),
  inGroup(
    ALL_LANGUAGES,
    field<string, CompactPost>("window's language", TEXT, (post) => post.language),
  ),
];

/** All that a stream asks of its posts. */
export class Questions {
  readonly jobs: readonly AskedJob[];
  /** Names the jobs with all that shapes their keys. Values and states under another id mean nothing here. */
  readonly id: string | undefined;
  readonly alertScore: number | undefined;
  /** Whether a window's rows depend on the window before it. */
  readonly looksBack: boolean;
  /** What a post must take along to be counted by the jobs. Missing if there are none. */
  readonly valuesOf: ((post: Post) => string) | undefined;
  private readonly fields: readonly Field[];
  private readonly batch: Batch;

  constructor(
    request: ValidStreamRequest = {},
    readonly context: FieldContext = { prepared: {}, input: '', warn() {} },
  ) {
    const jobs = windowJobs(request);
    const memory = new BatchMemory();
    const fields = readFieldsOf(jobs.flatMap(({ question }) => fieldsOf(question)));
    const alwaysRead = ALWAYS_ASKED.flatMap(({ question }) => fieldsOf(question));
    this.jobs = jobs;
    this.fields = fields;
    this.batch = new Batch(memory, [...unpackedFields(fields), ...alwaysRead], context);
    this.alertScore = request.alertScore;
    this.looksBack = jobs.some(({ name }) => name === rising.name);
    if (jobs.length === 0) return;
    this.valuesOf = valuePacker(memory, fields, context);
    const shapes = jobs.map(({ name, question, takes }) => [
      name,
      fieldsOf(question).map(({ name }) => name),
      takes.map((option) => [option, request[option as keyof ValidStreamRequest]]),
      request.ownJobs?.find((own) => own.name === name)?.fingerprint ?? [
        context.prepared[name],
        context.prepared.words,
      ],
    ]);
    const described = JSON.stringify([shapes, fields.map(({ name }) => name)]);
    this.id = createHash('sha256').update(described).digest('hex').slice(0, 16);
  }

  /** Whether these can be what `valuesOf` gave. */
  fits(values: unknown): values is string {
    return typeof values === 'string' && holdsFields(values, this.fields.length);
  }

  count(posts: readonly CompactPost[], pane: Pane): void {
    const { batch } = this;
    const states = [
      ...ALWAYS_ASKED.map((layout) => new State(layout, pane.tally)),
      ...this.jobs.map(({ answering }, index) => new State(answering.first, pane.tallyOfJob(index))),
    ];
    for (const [index, post] of posts.entries()) {
      batch.add(post);
      if (post.values !== undefined) pane.rankedPosts++;
      if (!batch.isFull && index < posts.length - 1) continue;
      for (const state of states) state.add(batch);
      batch.clear();
    }
  }
}

/** Loads what the jobs need: the files that options name, and the user's code in `jobFolder` or beside a handler. */
export async function openQuestions(
  request: ValidStreamRequest,
  { storage, warn, jobFolder }: { storage: Storage; warn(message: string): void; jobFolder?: string },
): Promise<Questions> {
  const running = windowJobs(request).map((job) => ({ job, options: request }));
  const jobs = [...running, ...onlyPrepared(request, running).map((job) => ({ job, options: request }))];
  const { prepared, warnings } = await prepareJobs((location) => readBytes(storage, location), jobs);
  const definitions = await loadDefinitions(request.ownJobs ?? [], jobFolder);
  for (const warning of warnings) warn(warning);
  const said = new Set<string>();
  return new Questions(request, {
    prepared: { ...prepared, ...definitions },
    input: '',
    warn(message) {
      if (!said.has(message)) warn(message);
      said.add(message);
    },
  });
}
