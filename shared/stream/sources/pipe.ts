import { addAbortSignal, type Readable } from 'node:stream';
import { readPosts } from './read-posts.ts';
import type { PostReading, Source } from './source.ts';

/** Standard input or a named pipe. It has no cursor: what was read cannot be read again. */
export function pipeSource(name: string, open: () => Readable, options: PostReading): Source {
  return {
    name,
    isLive: true,
    follow: ({ deliver, warn, signal }) =>
      readPosts(name, addAbortSignal(signal, open()), { options, isLive: true, warn, take: deliver }),
  };
}
