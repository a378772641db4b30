/** The folder that holds all of `paths`, with its last slash; empty if there is none. */
export function commonFolder(paths: readonly string[]): string {
  let folder = paths[0]?.replace(/[^/\\]*[/\\]?$/, '') ?? '';
  while (!paths.every((path) => path.startsWith(folder))) folder = folder.replace(/[^/\\]*[/\\]$/, '');
  // A path without its root or its `s3://` would read as another place.
  return /^(\w+:)?\/+$/.test(folder) ? '' : folder;
}
