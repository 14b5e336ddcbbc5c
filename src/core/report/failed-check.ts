import type { Mask } from '../printing/mask.js';
import type { Store } from '../records/store.js';
import type { Trace } from '../util/stack.js';
import type { Explanation } from './explain.js';
import type { Listing } from './listing.js';

/** A failed check, before it is put into words. */
export class FailedCheck {
  constructor(
    readonly store: Store,
    readonly trace: Trace | undefined,
    readonly explain: (listing: Listing) => Explanation,
    /** Hides more than its records call for, such as a secret in the check itself. */
    readonly addSecrets?: (mask: Mask) => void,
  ) {}
}
