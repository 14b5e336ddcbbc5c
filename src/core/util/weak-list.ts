const PRUNE_AT_LEAST = 64;

/**
 * A list that does not keep its members alive, since a server makes a child for each request. Tens
 * of thousands can await a collection, so it is an array, which takes a third of the room of a set.
 */
export class WeakList<Member extends object> {
  #refs: WeakRef<Member>[] = [];
  #pruneAt = PRUNE_AT_LEAST;

  /** Oldest first. A member that was added twice with the same `ref` is listed once. */
  get all(): Member[] {
    this.#prune();
    return this.#refs.flatMap((ref) => ref.deref() ?? []);
  }

  /** A member that has a `ref` already needs no second one. */
  add(member: Member, ref: WeakRef<Member> = new WeakRef(member)): void {
    if (this.#refs.length >= this.#pruneAt) this.#prune();
    this.#refs.push(ref);
  }

  #prune(): void {
    this.#refs = [...new Set(this.#refs)].filter((ref) => ref.deref());
    this.#pruneAt = PRUNE_AT_LEAST + this.#refs.length * 2;
  }
}
