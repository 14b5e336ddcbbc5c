import { type Method, Patch, patchOf } from '../util/patch.js';

/** A patch that a spy has made. Where several spies have patched one method, the top one records. */
export class SpyPatch extends Patch {
  /** True if it stands in front of a test's mock, which no call may skip. */
  coversMock = false;

  /** The method that a call would reach had there been no spy. */
  original(self: unknown = this.target): Method {
    const fn = this.below(self);
    const other = spyPatchOf(fn);
    const isSkipped =
      other?.key === this.key &&
      !(other.coversMock && other.isApplied) &&
      (other.target === this.target ||
        Object.prototype.isPrototypeOf.call(other.target, this.target));
    return isSkipped ? other.original(self) : fn;
  }
}

export function spyPatchOf(fn: unknown): SpyPatch | undefined {
  const patch = patchOf(fn);
  return patch instanceof SpyPatch ? patch : undefined;
}

export function isPatched(fn: unknown): boolean {
  return spyPatchOf(fn)?.isApplied ?? false;
}
