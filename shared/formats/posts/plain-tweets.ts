import { deliverPlainPosts, plainPosts } from '../../text/plain-posts.ts';
import { addressOf, kernels, workspace } from '../../text/workspace.ts';
import type { Description, Place } from '../exporters/exporter.ts';
import type { RecordSink } from '../format.ts';
import type { FieldTable } from '../json/fields.ts';
import { pathsOf } from './platform.ts';

const PLACES = addressOf('PLAIN_PLACES') / 4;

/** Twitter's description, compiled for `assembly/plain/json.ts`. A link is plain only in its expanded form. */
export class PlainTweets {
  /** In the order of the cells in `plain-codes.ts`. */
  private readonly places: number[];

  constructor({ fields, ownJson, extras, original }: Description, table: FieldTable) {
    const { id, userId, handle, language, time, text, timeMs, hashtags, mentions, links } = {
      ...fields,
      ...ownJson?.fields,
    };
    const lists = [hashtags, mentions, links];
    const placeOf = (place: Place | undefined, within = '') =>
      pathsOf(place).reduceRight((word, path) => (word << 8) | table.at(within + path).index, 0);
    this.places = [
      ...[id, userId, handle, language, time, text, timeMs, extras?.identity, original, ...lists].map((each) =>
        placeOf(each),
      ),
      ...[id, userId, handle, text, ...lists].map((each) => placeOf(each, `${original}.`)),
    ];
  }

  /** Call it for each block, since a table may have been read meanwhile. */
  begin(): void {
    workspace.words.set(this.places, PLACES);
  }

  /** Takes the record that the scanner has just found valid, if it is a plain tweet. */
  take(parts: number, sink: RecordSink): boolean {
    if (plainPosts.isFull) deliverPlainPosts(sink);
    return kernels.takePlainRecord(parts) !== 0;
  }
}
