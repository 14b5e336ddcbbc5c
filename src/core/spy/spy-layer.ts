import { type Method, Patch, patchOf } from '../util/patch.js';

/**
 * A spied method can be a stack of functions: the real one, the spy's, a test's mock over that, and
 * the spy's wrapper around the mock. Each of the spy's is a layer. Where several spies have patched
 * one method, the top one records.
 */
export class SpyLayer extends Patch {
  /** True for the wrapper around a test's mock, which no call may skip. */
  wrapsMock = false;

  /** The method that a call would reach had there been no spy. */
  original(self: unknown = this.target): Method {
    const fn = this.below(self);
    const other = spyLayerOf(fn);
    const isSkipped =
      other?.key === this.key &&
      !(other.wrapsMock && other.isApplied) &&
      (other.target === this.target ||
        Object.prototype.isPrototypeOf.call(other.target, this.target));
    return isSkipped ? other.original(self) : fn;
  }
}

export function spyLayerOf(fn: unknown): SpyLayer | undefined {
  const patch = patchOf(fn);
  return patch instanceof SpyLayer ? patch : undefined;
}

/** Whether this function belongs to a spy that is still open. */
export function isSpyFunction(fn: unknown): boolean {
  return spyLayerOf(fn)?.isApplied ?? false;
}
