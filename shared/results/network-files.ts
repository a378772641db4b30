import type { Row } from '../jobs/job.ts';
import { Tally } from '../tally/tally.ts';
import { csvRows } from './csv.ts';
import { networkFileNames } from './file-names.ts';
import type { ResultFolder } from './folder.ts';

export interface Network {
  name: string;
  isDirected: boolean;
  /** The columns that tell parallel edges apart: `language` and `period`, where the run ranks by them. */
  attributes: readonly string[];
  /** Every edge, a batch at a time. It is called twice. */
  edges(): AsyncIterable<readonly Row[]>;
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

/** Writes a whole network as GEXF and as Gephi's edge table. Only the names of its nodes are held in memory. */
export async function writeNetworkFiles(folder: ResultFolder, network: Network): Promise<void> {
  const names = networkFileNames(network.name);
  const [gexf, table] = [await folder.create(names.gexf), await folder.create(names.edges)];
  const type = network.isDirected ? 'Directed' : 'Undirected';
  const columns = ['source', 'target', 'count', 'type', ...network.attributes];
  await table.write(`${['Source,Target,Weight,Type', ...network.attributes].join(',')}\n`);

  // A tally holds more names than a Set can, in less memory.
  const seen = new Tally();
  const isNew = (node: Row[string] | undefined) => {
    const { size } = seen;
    seen.add([String(node)]);
    return seen.size > size;
  };
  await gexf.write(gexfHead(network));
  for await (const edges of network.edges()) {
    const nodes = edges.flatMap(({ source, target }) => [source, target]).filter(isNew);
    await gexf.write(nodes.map((node) => `<node id=${attribute(node)} label=${attribute(node)}/>\n`).join(''));
    await table.write(
      csvRows(
        columns,
        edges.map((edge) => ({ ...edge, type })),
      ),
    );
  }

  await gexf.write('</nodes>\n<edges>\n');
  let written = 0;
  for await (const edges of network.edges())
    await gexf.write(edges.map((edge) => gexfEdge(edge, written++, network)).join(''));
  await gexf.write('</edges>\n</graph>\n</gexf>\n');
}
