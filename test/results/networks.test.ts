import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { post, somePosts } from '../support/conversation.ts';
import { runOnFiles } from '../support/engine.ts';
import { jsonLines, tempFolder } from '../support/files.ts';

/** Made by `node scripts/python-tools.mjs`. */
const PYTHON = '.venv/bin/python';
const NETWORKS = { retweetNetwork: true, mentionNetwork: true, hashtagNetwork: false };

const READ_GRAPHS = `
import csv, json, sys, networkx as nx

def from_table(path):
    rows = list(csv.DictReader(open(path, encoding='utf-8', newline='')))
    kind = {'Directed': nx.MultiDiGraph, 'Undirected': nx.MultiGraph}[rows[0]['Type']]
    return kind([(row['Source'], row['Target'], {**row, 'weight': int(row['Weight'])}) for row in rows])

def described(graph):
    ends = list if graph.is_directed() else sorted
    edges = [[*ends([a, b]), data['weight'], data.get('language'), data.get('period')] for a, b, data in graph.edges(data=True)]
    return {'isDirected': graph.is_directed(), 'nodes': len(graph), 'edges': edges}

print(json.dumps([[described(nx.read_gexf(name + '.gexf')), described(from_table(name + '-edges.csv'))] for name in sys.argv[1:]]))
`;

/** For each network, its GEXF file and its edge table as networkx reads them. */
async function graphsOf(posts, request) {
  const output = join(tempFolder(), 'out');
  await runOnFiles({ 'a.jsonl': jsonLines(posts) }, { ...request, output });
  const graphs = JSON.parse(execFileSync(PYTHON, ['-c', READ_GRAPHS, ...request.jobs.map((job) => join(output, job))]));
  return graphs.map((files) => files.map((graph) => ({ ...graph, edges: graph.edges.sort() })));
}

test.runIf(existsSync(PYTHON)).each([{}, { languages: ['en', 'es'], by: 'day' }])(
  'networkx reads every edge from both files, whatever --top is, with %j',
  async (options) => {
    const posts = somePosts(120);
    const request = { ...options, jobs: Object.keys(NETWORKS) };
    const { results } = await runOnFiles({ 'a.jsonl': jsonLines(posts) }, { ...request, top: 'all' });
    const expected = Object.entries(NETWORKS).map(([job, isDirected]) => {
      const edges = results[job].map(({ source, target, count, language, period }) =>
        period ? [source, target, count, language, period] : [source, target, count, null, null],
      );
      expect(edges.length).toBeGreaterThan(2);
      const graph = { isDirected, nodes: new Set(edges.flatMap((edge) => edge.slice(0, 2))).size, edges: edges.sort() };
      return [graph, graph];
    });
    expect(await graphsOf(posts, { ...request, top: 1, partitions: 3, splitSize: 20_000 })).toEqual(expected);
  },
);

test.runIf(existsSync(PYTHON))('markup, control characters and formulas in a name stay text', async () => {
  const names = ['"/><x>&amp;', 'a\tb\r\n', 'bell\u0007', 'bell\\u0007', '=1+1'];
  const [[gexf, table]] = await graphsOf([post({ mentions: names })], { jobs: ['mentionNetwork'] });
  const targets = ({ edges }) => edges.map(([, target]) => target).sort();
  expect(targets(gexf)).toEqual(['"/><x>&amp;', '=1+1', 'a\tb\r\n', 'bell\\u0007', 'bell\\u005cu0007'].sort());
  expect(targets(table)).toEqual(names.with(-1, "'=1+1").sort());
});
