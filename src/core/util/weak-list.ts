const PRUNE_AT_LEAST = 64;

/** A list that does not keep its members alive, since a server makes a child for each request. */
export class WeakList<Member extends object> {
  #refs: WeakRef<Member>[] = [];
  #pruneAt = PRUNE_AT_LEAST;

  get all(): Member[] {
    return this.#refs.flatMap((ref) => ref.deref() ?? []);
  }

  add(member: Member): void {
    if (this.#refs.length >= this.#pruneAt) {
      this.#refs = this.#refs.filter((ref) => ref.deref());
      this.#pruneAt = PRUNE_AT_LEAST + this.#refs.length * 2;
    }
    this.#refs.push(new WeakRef(member));
  }
}
