import type { SchemaTree } from 'hyparquet';
import type { CellPath } from '../columns/column.ts';
import { isList } from './types.ts';

type Keys = readonly string[];

function withChildren(node: SchemaTree, children: SchemaTree[]): SchemaTree {
  return { ...node, children };
}

function isStruct({ element, children }: SchemaTree): boolean {
  const { converted_type, logical_type, repetition_type } = element;
  return children.length > 0 && !converted_type && !logical_type && repetition_type !== 'REPEATED';
}

/** The part of a column that these paths lead into. A path passes through a list to its items. */
function pruned(node: SchemaTree, paths: readonly Keys[]): SchemaTree {
  if (paths.some(({ length }) => length === 0)) return node;
  const [first] = node.children;
  if (isList(node))
    return withChildren(node, [
      withChildren(
        first!,
        first!.children.map((item) => pruned(item, paths)),
      ),
    ]);
  if (!isStruct(node)) return node;
  const children = node.children.flatMap((child) => {
    const below = paths.flatMap(([key, ...rest]) => (key === child.element.name ? [rest] : []));
    return below.length > 0 ? pruned(child, below) : [];
  });
  // Only a leaf can say whether its struct is null.
  return withChildren(node, children.length > 0 ? children : [pruned(first!, [])]);
}

/** For each top-level column, as much of its schema as is needed. A nested tweet has hundreds of leaves, and a post needs twenty. */
export function projection({ children }: SchemaTree, needed: readonly CellPath[]): (SchemaTree | undefined)[] {
  return children.map((node, at) => {
    const paths = needed.flatMap(([position, ...keys]) => (position === at ? [keys] : []));
    return paths.length > 0 ? pruned(node, paths) : undefined;
  });
}
