import type { Entry, Store } from '../records/store.js';
import type { FailedCheck } from '../report/failure.js';
import type { Trace } from '../util/stack.js';
import type { ManagedSource } from './managed-source.js';

// What a sandbox needs to know about checks. They are implemented in `expect`.

/** Something that a sandbox must run before it ends, usually a check that a test has declared. */
export interface Pending {
  /** The sources whose writers must finish before it runs. */
  readonly sources?: readonly ManagedSource[];
  /** Runs it, and returns the failure if there is one. Throws if it was misused. */
  settle(): FailedCheck | undefined;
  /** Set if logs that come after the test could matter to it. */
  readonly lateCheck?: {
    readonly hasMaximum: boolean;
    /** The part of it that outlives the test. Undefined if no late log can matter after all. */
    keep(canFail: boolean): LateCheck | undefined;
  };
}

/** A check, as it applies to the logs that its test's work makes after the test has ended. */
export interface LateCheck {
  /** True if a late log could exceed this check's maximum. */
  readonly hasMaximum: boolean;
  /** The line that declared the check. */
  readonly trace: Trace;
  /** The records that its report would cite. */
  readonly records: readonly Entry[];
  /** Returns those of the late records that the check is about. */
  select(late: readonly Entry[]): Entry[];
  /** True if these late records exceed the check's maximum. It changes nothing. */
  isBrokenBy(late: readonly Entry[]): boolean;
  /** Accounts for the late records. Returns the failure, which lists `store`, if they break it. */
  conclude(late: readonly Entry[], store: Store): FailedCheck | undefined;
}
