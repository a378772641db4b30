export function lineFileName(job: string, group: string): string {
  return `${job}-${group}.jsonl`;
}
