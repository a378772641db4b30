// The setting `questions`.
import * as v from 'valibot';
import { withFieldNames } from '../shared/batch/aws/field-names.ts';
import { backfillRequest, type StackQuestion } from '../shared/batch/aws/questions.ts';
import { refuseUnfitTables } from '../shared/batch/plan/output.ts';
import { type Grants, resolveInCloud } from '../shared/deployment/grants.ts';
import { PREFIXES, questionOutput, TABLES } from '../shared/deployment/names.ts';
import { UsageError } from '../shared/errors.ts';
import type { OwnJob } from '../shared/jobs/own/definition.ts';
import { parseRequest, QUESTION_NAME, type Request, type ValidRequest } from '../shared/request.ts';
import { scheduleSetting } from './schedule.ts';

/** What is left of a Lambda's 4 KB of environment variables. */
export const MAX_VARIABLE_BYTES = 3500;
const SET_BY_STACK = ['input', 'output', 'tables', 'question'] as const;
const NAME = 'must be a name of up to 32 letters, digits, hyphens and underscores that starts with a letter';
const INPUT = 'must be a location, or a list of them';
const REQUEST = `must be a request without ${SET_BY_STACK.join(', ')}`;
const ANY_DAY = '2020-01-01';

export const questionsSetting = v.optional(
  v.record(
    v.pipe(v.string(), v.regex(QUESTION_NAME, NAME)),
    v.strictObject(
      {
        input: v.optional(v.union([v.string(), v.array(v.string())], INPUT), PREFIXES.input),
        request: v.optional(
          v.custom<Omit<Request, (typeof SET_BY_STACK)[number]>>(
            (given) => given?.constructor === Object && !SET_BY_STACK.some((key) => key in (given as object)),
            REQUEST,
          ),
          {},
        ),
        schedule: scheduleSetting,
      },
      'must be an object with input, request and schedule',
    ),
    'must be an object with a question under each name',
  ),
  {},
);

interface QuestionSettings {
  questions: v.InferOutput<typeof questionsSetting>;
  tables: boolean;
}

export interface CheckedQuestion {
  asked: StackQuestion;
  schedule: string | false;
  /** As the planner will see it on some day. */
  example: ValidRequest;
}

/** Says which setting an error is about, and names request fields where it would name flags. */
export function naming<T>(setting: string, check: () => T): T {
  try {
    return check();
  } catch (error) {
    throw error instanceof UsageError ? new UsageError(`"${setting}": ${withFieldNames(error.message)}`) : error;
  }
}

export function refuseBadQuestions({ questions, tables }: QuestionSettings): void {
  const names = Object.keys(questions);
  if (tables && names.length === 0) throw new UsageError('"tables" are written by "questions", and there are none');
  const twin = names.find((name, index) => names.map(questionOutput).indexOf(questionOutput(name)) < index);
  if (twin) throw new UsageError(`"questions.${twin}" differs from another name only in case, hyphens or underscores`);
}

/** Refuses now what the planner would refuse on every run. */
export function checkedQuestions(
  { questions, tables }: QuestionSettings,
  stack: { root: string; grants: Grants; jobs: readonly OwnJob[] },
): CheckedQuestion[] {
  return Object.entries(questions).map(([name, { input, request, schedule }]) =>
    naming(`questions.${name}`, () => {
      const asked = { name, request: { ...request, input: [input].flat(), ...(tables && { tables: TABLES + name }) } };
      if (Buffer.byteLength(JSON.stringify(asked)) > MAX_VARIABLE_BYTES)
        throw new UsageError(`must be under ${MAX_VARIABLE_BYTES} bytes of JSON`);
      const given = schedule ? asked.request : backfillRequest(asked, { from: ANY_DAY, to: ANY_DAY });
      const example = resolveInCloud(parseRequest(given, stack.jobs), stack.root, stack.grants, name);
      refuseUnfitTables(example);
      return { asked, schedule, example };
    }),
  );
}
