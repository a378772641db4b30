import { textOf } from '../columns/values.ts';
import { fromHtml } from '../posts/html.ts';
import { computed, type Paths, type Places } from './exporter.ts';

/** The text and the links of a post that is written in HTML. */
export function htmlFields(paths: Paths): Places {
  return {
    text: computed([paths], (html) => fromHtml(textOf(html)).text),
    links: computed([paths], (html) => fromHtml(textOf(html)).links),
  };
}
