/** An element's content as XML source, one character for each byte. */
export interface Field {
  name: string;
  type: string | undefined;
  mode: string | undefined;
  source: string;
}

/** Far more than an article has. */
const MAX_VALUES = 1000;
const FEED_TITLE = /(?:^|\.)(?:channel|feed)\.title$/;

/** Notes a feed's title, and every element and attribute of an article under its dotted path, such as `author.name`. */
export class PathCollector {
  title: Field | undefined;
  /** `into` takes the values of the article that an element lies in. */
  private readonly open: { field: Field; into?: Field[] }[] = [];

  /** `values` is given for the element that starts an article. */
  enter(tag: string, attributes: Record<string, string | undefined>, values?: Field[]): void {
    const parent = this.open.at(-1);
    const name = values ? '' : pathTo(parent?.field.name, tag);
    const field = { name, type: attributes.type?.toLowerCase(), mode: undefined, source: '' };
    const into = values ?? parent?.into;
    this.open.push({ field, into });
    if (!into && FEED_TITLE.test(name)) this.title ??= field;
    if (!into || into.length >= MAX_VALUES) return;
    if (name) into.push(field);
    for (const [key, source = ''] of Object.entries(attributes))
      into.push({ name: pathTo(name, key), type: 'text', mode: undefined, source });
  }

  text(source: string): void {
    const { field, into } = this.open.at(-1) ?? {};
    if (field && (into || field === this.title)) field.source += source;
  }

  leave(): void {
    this.open.pop();
  }
}

function pathTo(parent: string | undefined, name: string): string {
  return parent ? `${parent}.${name}` : name;
}
