const PRUNE_AT_LEAST = 64;

/** A list that does not keep its members alive, since a server makes a child for each request. */
export class WeakList<Member extends object> {
  #refs: WeakRef<Member>[] = [];
  #pruneAt = PRUNE_AT_LEAST;

  constructor(private readonly belongs?: (member: Member) => boolean) {}

  get all(): Member[] {
    return this.#refs.flatMap((ref) => {
      const member = ref.deref();
      return member && this.belongs?.(member) !== false ? [member] : [];
    });
  }

  add(member: Member): void {
    if (this.#refs.length >= this.#pruneAt) {
      this.#refs = this.all.map((kept) => new WeakRef(kept));
      this.#pruneAt = PRUNE_AT_LEAST + this.#refs.length * 2;
    }
    this.#refs.push(new WeakRef(member));
  }
}
