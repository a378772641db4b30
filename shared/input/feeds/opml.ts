import { MAX_XML_DEPTH } from '../../bytes/limits.ts';
import { UsageError } from '../../errors.ts';

/** The feeds of an OPML file, from all of its folders, each address once. They are yet to be checked. */
export async function feedsInOpml(text: string, file: string): Promise<{ label: string; url: string }[]> {
  const { Parser } = await import('htmlparser2');
  const byUrl = new Map<string, { label: string; url: string }>();
  const uses = new Map<string, number>();
  let depth = 0;
  const onclosetag = () => depth--;
  const onopentag = (tag: string, { xmlurl, text, title }: Record<string, string | undefined>) => {
    if (++depth > MAX_XML_DEPTH)
      throw new UsageError(`${file}: is nested deeper than the limit of ${MAX_XML_DEPTH} levels`);
    // Some readers write the old `feed:` scheme.
    const url = xmlurl
      ?.trim()
      .replace(/^feed:(?=https?:)/, '')
      .replace(/^feed:/, 'http:');
    if (tag !== 'outline' || !url || byUrl.has(url)) return;
    const name = text?.trim() || title?.trim() || url.replace(/[?#].*/s, '');
    // Labels must be distinct, and two feeds may well both be called "News".
    const use = (uses.get(name) ?? 0) + 1;
    uses.set(name, use);
    byUrl.set(url, { label: use === 1 ? name : `${name} (${use})`, url });
  };
  new Parser({ onopentag, onclosetag }, { xmlMode: true, lowerCaseTags: true, lowerCaseAttributeNames: true }).end(
    text,
  );
  return [...byUrl.values()];
}
