import { messageOf } from '../errors.ts';
import { fieldsToRead } from '../jobs/requested.ts';
import { FieldPresence, refuseUnknownFields } from '../selection/field-presence.ts';
import type { Questions } from './questions.ts';
import type { ValidStreamRequest } from './request.ts';
import { selecting } from './selection.ts';
import type { PostReading } from './sources/source.ts';

/** A live stream has no end at which to find that a field's name was mistyped, so it warns after so many posts. */
const POSTS_BEFORE_WARNING = 1000;

export interface RequestReading extends PostReading {
  /** Throws if posts were read, and a field that a request names was in none of them. */
  checkFields(): void;
}

/** How a source has to read for these requests. A post must pass the selections of all. */
export function readingOf({ context, valuesOf }: Questions, ...requests: ValidStreamRequest[]): RequestReading {
  const tests = requests.map((request) => selecting(request, context));
  const presences = requests.map((request) => new FieldPresence(request));
  const fields = requests.flatMap((request) => fieldsToRead({ ...request, jobs: request.jobs ?? [] }) ?? []);
  let posts = 0;
  function checkFields(): void {
    if (posts === 0) return;
    for (const [index, request] of requests.entries()) refuseUnknownFields(request, presences[index]!.finish());
  }
  function warnOfFields(): void {
    try {
      checkFields();
    } catch (error) {
      context.warn(`so far, ${messageOf(error)}`);
    }
  }
  return {
    fields: [...new Set(fields)],
    valuesOf,
    checkFields,
    selects(post, timeMs) {
      for (const presence of presences) presence.look(post);
      if (++posts === POSTS_BEFORE_WARNING) warnOfFields();
      return tests.every((keeps) => keeps(post, timeMs));
    },
  };
}
