import { LogUsageError } from '../errors.js';
import { valueAt } from '../util/values.js';

export type Method = (this: unknown, ...args: unknown[]) => unknown;

const PATCH = Symbol('patch');

/** A function in front of a mock is a proxy of it, so a property of its own would be the mock's. */
const fronts = new WeakMap<object, Patch>();

/** The patch is kept on its function. In a WeakMap, a finished spy would be slow to collect. */
export function patchOf(fn: unknown): Patch | undefined {
  if (typeof fn !== 'function') return undefined;
  const patch = valueAt(fn, PATCH) as Patch | undefined;
  return patch?.fn === fn ? patch : fronts.get(fn);
}

/** Patches that a mock has covered. Each time that mock is restored, it puts their function back. */
const covered = new Set<WeakRef<Patch>>();

/** Takes off again the finished patches that a mock's restore has brought back. */
export function removeLeftovers(): void {
  for (const ref of covered) {
    const patch = ref.deref();
    if (!patch) covered.delete(ref);
    else if (!patch.applied && patch.intact) patch.undo();
  }
}

/**
 * A function of ours in place of a method. It is always a plain data property, because Sinon
 * stubs an accessor without complaint and without effect.
 */
export class Patch {
  #before?: PropertyDescriptor;
  #found?: Method;
  #applied = false;
  #wasCovered = false;
  readonly fn: Method;

  constructor(
    readonly target: object,
    readonly key: PropertyKey,
    make: (patch: Patch) => Method,
    /** True if it stands in front of a test's mock, which no call may skip. */
    readonly coversMock = false,
  ) {
    this.fn = make(this);
    if (coversMock) fronts.set(this.fn, this);
    else Object.defineProperty(this.fn, PATCH, { value: this });
  }

  /** Once it is off, whoever kept the function calls straight through. */
  get applied(): boolean {
    return this.#applied;
  }

  /** Whether calls still reach it: nothing is above it, or only other patches of ours. */
  get intact(): boolean {
    let fn: unknown = Reflect.get(this.target, this.key);
    while (fn !== this.fn) {
      const above = patchOf(fn);
      if (above?.target !== this.target) return false;
      fn = above.#before?.value;
    }
    return true;
  }

  /** Returns false if the property cannot be changed. */
  apply(): boolean {
    const { target, key, fn: value } = this;
    const before = Object.getOwnPropertyDescriptor(target, key);
    this.#before = before;
    this.#found = Reflect.get(target, key);
    if (before?.writable) Reflect.set(target, key, value);
    else {
      const enumerable = before?.enumerable ?? false;
      Reflect.defineProperty(target, key, {
        value,
        enumerable,
        writable: true,
        configurable: true,
      });
    }
    this.#applied = Reflect.get(target, key) === value;
    if (!this.#applied) this.undo();
    return this.#applied;
  }

  noteCovered(): void {
    if (!this.#wasCovered) covered.add(new WeakRef(this));
    this.#wasCovered = true;
  }

  /** Whatever was put over it since stays. Patches may come off in any order. */
  undo(): void {
    if (this.#applied && !this.intact) this.noteCovered();
    this.#applied = false;
    const { target, key } = this;
    for (;;) {
      const top = patchOf(valueAt(target, key));
      if (!top || top.#applied || top.target !== target || top.key !== key) return;
      const before = top.#before;
      const done = before?.writable
        ? Reflect.set(target, key, before.value)
        : before
          ? Reflect.defineProperty(target, key, before)
          : Reflect.deleteProperty(target, key);
      if (!done) return;
    }
  }

  /** The method that a call would reach had there been no spy. An inherited one is read anew. */
  original(self: unknown): Method {
    const before = this.#before;
    const parent = before ? undefined : Object.getPrototypeOf(this.target);
    const inherited = parent ? Reflect.get(parent, this.key, self ?? this.target) : undefined;
    const fn: Method = before?.get?.call(self ?? this.target) ?? inherited ?? this.#found;
    const below = patchOf(fn);
    const isSkipped =
      below &&
      !(below.coversMock && below.applied) &&
      below.key === this.key &&
      (below.target === this.target || fn === inherited);
    return isSkipped ? below.original(self) : fn;
  }
}

export function isPatched(fn: unknown): boolean {
  return patchOf(fn)?.applied ?? false;
}

/** Marked as Sinon marks its own, so that `sinon.stub` refuses to cover the method. */
export const refuseRestore = Object.assign(
  (): never => {
    throw new LogUsageError('One method cannot be restored alone. Use restoreLogger(logger).');
  },
  { sinon: true },
);
