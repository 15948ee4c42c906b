/**
 * The objects taken to be equal so far, as a union-find that can be rolled
 * back. Assuming a pair equal while comparing it is what ends a cycle; if the
 * assumption is wrong, the comparison that made it fails.
 */
export class Assumptions {
  #parents = new Map<object, object>();
  #undo: [object, object | undefined][] | undefined;

  /** Whether `a` and `b` are already taken to be equal. */
  has(a: object, b: object): boolean {
    return this.#root(a) === this.#root(b);
  }

  /** Takes `a` and `b` to be equal. */
  add(a: object, b: object): void {
    const x = this.#root(a), y = this.#root(b);
    if (x !== y) this.#set(y, x);
  }

  /** A point to roll back to. */
  mark(): number {
    return (this.#undo ??= []).length;
  }

  /** Forgets what was assumed since `mark`. */
  rollBack(mark: number): void {
    for (const [node, parent] of this.#undo!.splice(mark).reverse()) {
      if (parent) this.#parents.set(node, parent);
      else this.#parents.delete(node);
    }
  }

  #set(node: object, parent: object): void {
    this.#undo?.push([node, this.#parents.get(node)]);
    this.#parents.set(node, parent);
  }

  #root(node: object): object {
    for (let parent; (parent = this.#parents.get(node));) {
      const above = this.#parents.get(parent);
      if (!above) return parent;
      this.#set(node, above);
      node = above;
    }
    return node;
  }
}

/** A set of ordered pairs of objects. */
export class Pairs {
  #partners = new Map<unknown, Set<unknown>>();

  /** Whether the pair is in the set. */
  has(a: unknown, b: unknown): boolean {
    return this.#partners.get(a)?.has(b) === true;
  }

  /** Puts the pair in the set. */
  add(a: unknown, b: unknown): void {
    this.#partners.set(a, (this.#partners.get(a) ?? new Set()).add(b));
  }
}
