import type { AskedJob } from '../jobs/asked.ts';
import type { Row } from '../jobs/job.ts';
import type { ValidRequest } from '../request.ts';
import { csvRows } from './csv.ts';
import { networkFileNames } from './file-names.ts';
import type { RowBatch, RowText } from './row-text.ts';

interface Network {
  isDirected: boolean;
  /** Of an edge: its `language`, `group` and `period`, where the run ranks by them, and its `cluster`. */
  attributes: readonly string[];
  nodeAttributes: readonly string[];
}

/** What XML 1.0 cannot hold at all, and a backslash that would read as the escape for it. */
const NOT_XML = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]|\\(?=u[\da-f]{4})/gu;

function attribute(value: Row[string] | undefined): string {
  const legal = String(value).replace(NOT_XML, (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return `"${legal.replace(/[&<>"\t\n\r]/g, (found) => `&#${found.charCodeAt(0)};`)}"`;
}

function declared(owner: 'node' | 'edge', names: readonly string[]): string[] {
  const each = names.map((name) => `<attribute id="${name}" title="${name}" type="string"/>`);
  return each.length > 0 ? [`<attributes class="${owner}">${each.join('')}</attributes>`] : [];
}

function gexfHead({ isDirected, attributes, nodeAttributes }: Network): string {
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    // Gephi and every release of networkx read this version.
    '<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">',
    '<meta><creator>Tallybird</creator></meta>',
    `<graph mode="static" defaultedgetype="${isDirected ? 'directed' : 'undirected'}">`,
    ...declared('node', nodeAttributes),
    ...declared('edge', attributes),
    '<nodes>\n',
  ].join('\n');
}

function element(tag: 'node' | 'edge', own: string, row: Row, attributes: readonly string[]): string {
  const values = attributes.map((name) => `<attvalue for="${name}" value=${attribute(row[name])}/>`).join('');
  return values ? `<${tag} ${own}><attvalues>${values}</attvalues></${tag}>\n` : `<${tag} ${own}/>\n`;
}

function gexfEdge(edge: Row, id: number, { attributes }: Network): string {
  const own = `id="${id}" source=${attribute(edge.source)} target=${attribute(edge.target)} weight="${edge.count}"`;
  return element('edge', own, edge, attributes);
}

/** The nodes come sorted by name, and one that several combiners met comes several times. */
function gexfNodes({ rows, previous }: RowBatch, { nodeAttributes }: Network): string {
  return rows
    .filter(({ node }, index) => node !== (rows[index - 1] ?? previous)?.node)
    .map((row) => element('node', `id=${attribute(row.node)} label=${attribute(row.node)}`, row, nodeAttributes))
    .join('');
}

/** A whole network as GEXF, which lists the nodes before the edges, and as Gephi's edge table. */
export function networkTexts(job: AskedJob, kind: 'nodes' | 'edges', { languages }: ValidRequest): RowText[] {
  const names = networkFileNames(job.name);
  const { groupColumns, details = [] } = job;
  const attributes = [...groupColumns.filter((column) => column !== 'language' || languages), ...details];
  // In each group an account may have another cluster, which only its edges can tell.
  const isOneGroup = groupColumns.length === 1 && !languages?.[1];
  const network = { isDirected: job.network === 'directed', attributes, nodeAttributes: isOneGroup ? details : [] };
  if (kind === 'nodes')
    return [{ file: names.gexf, head: gexfHead(network), text: (batch) => gexfNodes(batch, network) }];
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
