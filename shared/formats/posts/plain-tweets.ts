import { CELL_COUNT, OWN_CELLS } from '../../text/plain-codes.ts';
import { plainPosts } from '../../text/plain-posts.ts';
import type { OwnPlaces } from '../columns/asked-fields.ts';
import type { Description, Place } from '../exporters/exporter.ts';
import type { FieldTable } from '../json/fields.ts';
import { pathsOf } from './platform.ts';

/** Twitter's description, compiled for `assembly/plain/json.ts`. A link is plain only in its expanded form. */
export class PlainTweets {
  /** In the order of the cells in `plain-codes.ts`. */
  private readonly places: number[];

  constructor(
    { fields, ownJson, extras, original }: Description,
    table: FieldTable,
    private readonly own: OwnPlaces,
  ) {
    const { id, userId, handle, language, time, text, timeMs, hashtags, mentions, links, userName, followers } = {
      ...fields,
      ...ownJson?.fields,
    };
    const lists = [hashtags, mentions, links];
    const placeOf = (place: Place | undefined, within = '') =>
      pathsOf(place).reduceRight((word, path) => (word << 8) | table.at(within + path).index, 0);
    this.places = [
      ...[id, userId, handle, language, time, text].map((each) => placeOf(each)),
      ...Array.from({ length: CELL_COUNT - OWN_CELLS }, (_, at) => own.positions[at] ?? 0),
      ...[timeMs, extras?.identity, original, ...lists].map((each) => placeOf(each)),
      ...[id, userId, handle, text, ...lists].map((each) => placeOf(each, `${original}.`)),
      ...[userName, followers, 'delete'].map((each) => placeOf(each)),
    ];
  }

  /** Call it for each block, since a table may have been read meanwhile. */
  begin(languages: readonly number[] | undefined): void {
    plainPosts.locate(this.places, this.own.names, languages);
  }
}
