export function lineFileName(job: string, group: string): string {
  return `${job}-${group}.jsonl`;
}

export function exportFileName(format: string): string {
  return `export.${format}`;
}

export function networkFileNames(job: string): { gexf: string; edges: string } {
  return { gexf: `${job}.gexf`, edges: `${job}-edges.csv` };
}
