import type { AskedJob } from '../jobs/asked.ts';
import type { Row } from '../jobs/job.ts';
import type { ValidRequest } from '../request.ts';
import { csvRows } from './csv.ts';
import { networkFileNames } from './file-names.ts';
import type { RowBatch, RowText } from './row-text.ts';

interface Network {
  isDirected: boolean;
  /** The columns that tell parallel edges apart: `language`, `group` and `period`, where the run ranks by them. */
  attributes: readonly string[];
}

/** What XML 1.0 cannot hold at all, and a backslash that would read as the escape for it. */
const NOT_XML = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]|\\(?=u[\da-f]{4})/gu;

function attribute(value: Row[string] | undefined): string {
  const legal = String(value).replace(NOT_XML, (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return `"${legal.replace(/[&<>"\t\n\r]/g, (found) => `&#${found.charCodeAt(0)};`)}"`;
}

function gexfHead({ isDirected, attributes }: Network): string {
  const declared = attributes.map((name) => `<attribute id="${name}" title="${name}" type="string"/>`);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    // Gephi and every release of networkx read this version.
    '<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">',
    '<meta><creator>Tallybird</creator></meta>',
    `<graph mode="static" defaultedgetype="${isDirected ? 'directed' : 'undirected'}">`,
    ...(declared.length > 0 ? [`<attributes class="edge">${declared.join('')}</attributes>`] : []),
    '<nodes>\n',
  ].join('\n');
}

function gexfEdge(edge: Row, id: number, { attributes }: Network): string {
  const start = `<edge id="${id}" source=${attribute(edge.source)} target=${attribute(edge.target)} weight="${edge.count}"`;
  const values = attributes.map((name) => `<attvalue for="${name}" value=${attribute(edge[name])}/>`);
  return values.length > 0 ? `${start}><attvalues>${values.join('')}</attvalues></edge>\n` : `${start}/>\n`;
}

/** The nodes come sorted by name, and one that several combiners met comes several times. */
function gexfNodes({ rows, previous }: RowBatch): string {
  return rows
    .filter(({ node }, index) => node !== (rows[index - 1] ?? previous)?.node)
    .map(({ node }) => `<node id=${attribute(node)} label=${attribute(node)}/>\n`)
    .join('');
}

/** A whole network as GEXF, which lists the nodes before the edges, and as Gephi's edge table. */
export function networkTexts(job: AskedJob, kind: 'nodes' | 'edges', { languages }: ValidRequest): RowText[] {
  const names = networkFileNames(job.name);
  const attributes = job.groupColumns.filter((column) => column !== 'language' || languages);
  const network = { isDirected: job.network === 'directed', attributes };
  if (kind === 'nodes') return [{ file: names.gexf, head: gexfHead(network), text: gexfNodes }];
  const type = network.isDirected ? 'Directed' : 'Undirected';
  const columns = ['source', 'target', 'count', 'type', ...attributes];
  const gexf: RowText = {
    file: names.gexf,
    head: '</nodes>\n<edges>\n',
    text: ({ rows, number }) => rows.map((edge, index) => gexfEdge(edge, number + index, network)).join(''),
    tail: () => '</edges>\n</graph>\n</gexf>\n',
  };
  const table: RowText = {
    file: names.edges,
    head: `${['Source,Target,Weight,Type', ...attributes].join(',')}\n`,
    text: ({ rows }) =>
      csvRows(
        columns,
        rows.map((edge) => ({ ...edge, type })),
      ),
  };
  return [gexf, table];
}
