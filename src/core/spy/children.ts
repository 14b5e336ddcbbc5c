import { WeakList } from '../util/weak-list.js';

// A suite-wide spy gains children in every test. Were each looked at in all later tests, a test
// would cost more the later it ran. So only a limited number is watched for replaced methods, and
// any other is watched again from the moment that it is used.

/** How many children are watched that the running test has not used, of each kind. */
const MAX_LONG_LIVED = 1000;
const MAX_SHORT_LIVED = 50;

const PRUNE_AT_LEAST = 64;

interface Child<Self extends object> {
  readonly ref: WeakRef<Self>;
  /** True if it was made outside any test, or was there when an earlier test ended. */
  outlivesTest: boolean;
}

/** A set that does not keep its members alive, oldest first. */
class WeakMembers<Member extends Child<Member>> {
  readonly #refs = new Set<WeakRef<Member>>();
  #pruneAt = PRUNE_AT_LEAST;

  get all(): Member[] {
    const members: Member[] = [];
    for (const ref of this.#refs) {
      const member = ref.deref();
      if (member) members.push(member);
      else this.#refs.delete(ref);
    }
    return members;
  }

  has(member: Member): boolean {
    return this.#refs.has(member.ref);
  }

  add(member: Member): void {
    if (this.#refs.size >= this.#pruneAt) this.#pruneAt = PRUNE_AT_LEAST + this.all.length * 2;
    this.#refs.add(member.ref);
  }

  delete(member: Member): void {
    this.#refs.delete(member.ref);
  }

  keepNewest(count: number): void {
    for (const ref of this.#refs) {
      if (this.#refs.size <= count) return;
      this.#refs.delete(ref);
    }
  }
}

/** The children of one spy. It keeps none alive, since a server makes one for each request. */
export class Children<Member extends Child<Member>> {
  readonly #all = new WeakList<Member>();
  // A watched child is in just one of these three.
  readonly #inUse = new WeakMembers<Member>();
  readonly #longLived = new WeakMembers<Member>();
  readonly #shortLived = new WeakMembers<Member>();
  #someHaveOwnRule = false;

  /** A child that has closed, or has got another parent, no longer `belongs`. */
  constructor(private readonly belongs: (child: Member) => boolean) {}

  get all(): Member[] {
    return this.#all.all.filter(this.belongs);
  }

  /** Those that the running test has used, and the latest of those that earlier tests did. */
  get watched(): Member[] {
    return [...this.#longLived.all, ...this.#shortLived.all, ...this.#inUse.all].filter(
      this.belongs,
    );
  }

  /** Whether any child may have descendants which do not inherit from it. */
  get someHaveOwnRule(): boolean {
    return this.#someHaveOwnRule;
  }

  noteOwnRule(): void {
    this.#someHaveOwnRule = true;
  }

  add(child: Member): void {
    this.#all.add(child, child.ref);
  }

  isInUse(child: Member): boolean {
    return this.#inUse.has(child);
  }

  noteUse(child: Member): void {
    this.#longLived.delete(child);
    this.#shortLived.delete(child);
    this.#inUse.add(child);
  }

  endTest(): void {
    for (const child of this.#inUse.all) {
      (child.outlivesTest ? this.#longLived : this.#shortLived).add(child);
      child.outlivesTest = true;
    }
    this.#inUse.keepNewest(0);
    this.#longLived.keepNewest(MAX_LONG_LIVED);
    this.#shortLived.keepNewest(MAX_SHORT_LIVED);
  }
}
