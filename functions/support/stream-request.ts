import { bundledJobs } from '../../shared/deployment/job-bundles.ts';
import { STREAM_VARIABLES } from '../../shared/deployment/stream-names.ts';
import { openQuestions } from '../../shared/stream/questions.ts';
import { readingOf } from '../../shared/stream/reading.ts';
import { checkedRequest } from '../../shared/stream/request.ts';
import { logger } from './handler.ts';
import { storage } from './host.ts';

/** The stack setting `streamRequest`. */
const request = checkedRequest(JSON.parse(process.env[STREAM_VARIABLES.request] ?? '{}'), bundledJobs());

export const questions = await openQuestions(request, { storage, warn: (message) => logger.warn(message) });
export const reading = readingOf(questions, request);
