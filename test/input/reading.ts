import { readInput } from '../../shared/input/read.ts';

const POST_FIELDS = 'id language text userId handle userName followersCount timeMs hashtags isRetweet retweeted';

/** Chunks in one buffer that is spoiled before each is given, as a storage that lends its memory may do. */
export async function* borrowed(content, chunkBytes = 65_536) {
  const bytes = Buffer.from(content);
  const buffer = Buffer.alloc(chunkBytes);
  for (let start = 0; start < bytes.length; start += chunkBytes)
    yield buffer.subarray(0, bytes.copy(buffer.fill(0xaa), 0, start, start + chunkBytes));
}

/** A sink that copies out all that it is given. */
export function collector() {
  const found = { posts: [], originals: [], offsets: [], skips: [], begun: [], passedOver: [], warnings: [] };
  const sink = {
    begin: (name) => found.begun.push(name) > 0,
    record(record, offset) {
      const isPost = record.kind === 'post';
      found.posts.push(isPost ? Object.fromEntries(POST_FIELDS.split(' ').map((key) => [key, record[key]])) : record);
      if (isPost) found.originals.push(record.original());
      found.offsets.push(offset);
    },
    skip: (kind, offset, reason) => found.skips.push({ kind, offset, reason }),
    passOver: (reason) => found.passedOver.push(reason),
    warn: (message) => found.warnings.push(message),
    drain: async () => {},
  };
  return { found, sink };
}

/** Reads bytes, text or chunks as one file. Anything but `name` and `chunkBytes` is a reading option. */
export async function read(content, { name = 'input', chunkBytes, ...options } = {}) {
  const { found, sink } = collector();
  await readInput(name, content[Symbol.asyncIterator] ? content : borrowed(content, chunkBytes), options, sink);
  return { ...found, texts: found.posts.map(({ text }) => text), kinds: found.skips.map(({ kind }) => kind) };
}
