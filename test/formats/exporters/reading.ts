import { readInput } from '../../../shared/input/read.ts';
import { borrowed, collector } from '../../input/reading.ts';

/** Reads a file, and keeps also its posts' mentions and links, and the names of their exporters. */
export async function readExport(name, content, options = {}) {
  const { found, sink } = collector();
  const exporters = new Set();
  await readInput(name, borrowed(content), options, {
    ...sink,
    source: ({ exporter }) => exporters.add(exporter),
    record(post, offset) {
      sink.record(post, offset);
      Object.assign(found.posts.at(-1), { mentions: post.mentions, links: post.links });
    },
  });
  return { ...found, exporters: [...exporters], texts: found.posts.map(({ text }) => text) };
}
