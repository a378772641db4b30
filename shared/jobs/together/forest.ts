/** Tells which accounts are connected, in memory that grows with the accounts and not with their pairs. */
export class Forest {
  private readonly parents = new Map<string, string>();

  /** The same account for all that are connected. */
  rootOf(account: string): string {
    const { parents } = this;
    let root = account;
    for (let parent = parents.get(root); parent !== undefined; parent = parents.get(root)) root = parent;
    for (let at = account; at !== root; ) {
      const parent = parents.get(at)!;
      parents.set(at, root);
      at = parent;
    }
    return root;
  }

  /** Returns false if the two were connected already. */
  join(one: string, other: string): boolean {
    const [root, otherRoot] = [this.rootOf(one), this.rootOf(other)];
    if (root !== otherRoot) this.parents.set(otherRoot, root);
    return root !== otherRoot;
  }
}
