import type { Mask } from './printing/mask.js';

/** What the core needs from layers that it may not import. Each member names who sets it. */
interface Hooks {
  /**
   * Returns the mask for text that is printed outside a report, such as a usage error. The entry
   * point sets it to the running test's mask.
   */
  defaultMask?: () => Mask;
  /** Adds one to the running test's count of assertions. The Jest and Vitest runners set it. */
  countAssertion?: () => void;
  /** Called when the default `failOn` is turned off or raised. A runner knows if that is a mistake. */
  afterFailOnRelaxed?: () => void;
  /**
   * A runner sets this if it loads a new copy of the library in each worker or test file. The
   * copies then agree on which of them prints a notice.
   */
  runHasOtherCopies: boolean;
}

export const hooks: Hooks = { runHasOtherCopies: false };
