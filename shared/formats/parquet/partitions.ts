const NO_VALUE = /^(?:__HIVE_DEFAULT_PARTITION__|NULL)$/;

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** A partitioned data set keeps some columns only in the names of its folders, as in `lang=en/part-0.parquet`. */
export function partitionsOf(location: string): [column: string, value: string | null][] {
  const folders = location.split(/[/\\]/).slice(0, -1);
  const found = folders.flatMap((folder) => {
    const [, column, value] = /^([\w.%-]+)=(.*)$/.exec(folder) ?? [];
    return column ? [[decoded(column), NO_VALUE.test(value!) ? null : decoded(value!)] as const] : [];
  });
  return [...new Map(found)];
}
