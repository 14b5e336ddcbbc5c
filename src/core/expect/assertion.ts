import { hooks } from '../hooks.js';
import { isLevelCondition } from '../matching/conditions.js';
import { holds } from '../matching/match.js';
import { boundsOf } from '../matching/plan.js';
import type { Verdict } from '../matching/verdict.js';
import { unmasked } from '../printing/print.js';
import { accountFor, isAccountedFor } from '../records/accounting.js';
import type { LogRecord } from '../records/record.js';
import type { Entry } from '../records/store.js';
import { explain, type Explanation } from '../report/explain.js';
import { combineFailures, FailedCheck } from '../report/failure.js';
import { Listing } from '../report/listing.js';
import type { Check, Judgement } from './check.js';
import { hintFor, whyExcluded } from './hints.js';
import { LateLogs } from './late-logs.js';

interface Outcome {
  readonly verdict: Verdict;
  readonly failed?: FailedCheck;
}

/**
 * Runs a check for a test, and acts on the verdict. It adds to the runner's count of assertions,
 * accounts for the matched records, and turns a verdict that does not hold into a failure.
 */
export class Assertion {
  readonly lateLogs: LateLogs;
  /**
   * True if the test awaited the chain itself, which waits for nothing. A failure points that out.
   */
  wasChainAwaited = false;
  #isCounted: boolean;

  /** `isCounted` says that an assertion library has already counted this assertion. */
  constructor(
    readonly check: Check,
    { isCounted = false } = {},
  ) {
    this.lateLogs = new LateLogs(check);
    this.#isCounted = isCounted;
  }

  /** Returns the failure, if there is one. Throws a usage error if the verdict could mislead. */
  settle(): FailedCheck | undefined {
    return this.#run().failed;
  }

  /** Returns the matched records, or throws the failure. `note` is added to its first line. */
  assert(note?: string): LogRecord[] {
    const { verdict, failed } = this.#run(note);
    if (failed) throw combineFailures([failed], this.check.sandbox.settings);
    return verdict.matched.map((entry) => entry.record);
  }

  /** For an `optional()` check after teardown: accounts for what it selects, and judges nothing. */
  accountForSelected(): void {
    const { store, plan, sees } = this.check;
    for (const entry of store.entries) {
      if (sees(entry) && holds(plan.select, entry))
        accountFor(entry, 'selected by an optional check');
    }
  }

  #run(note = ''): Outcome {
    // A check may run several times, but it is one assertion.
    if (!this.#isCounted) hooks.countAssertion?.();
    this.#isCounted = true;

    const judgement = this.check.judge();
    const { verdict } = judgement;
    const { unowned } = this.check.store;
    for (const entry of verdict.matched) {
      if (!unowned?.has(entry)) accountFor(entry, 'matched by a check');
    }
    if (!verdict.ok) return { verdict, failed: this.#failure(judgement, note) };
    this.lateLogs.notePass(verdict);
    return { verdict };
  }

  #failure(judgement: Judgement, note: string): FailedCheck {
    const { check } = this;
    const { plan } = check;
    const { verdict, sources } = judgement;
    const explainWithHint = (listing: Listing): Explanation => {
      const { summary, details, diff } = explain({
        plan,
        verdict,
        listing,
        whyExcluded: (entry) => whyExcluded(check, entry),
      });
      const hint = hintFor(check, judgement, this.wasChainAwaited);
      return { summary: summary + note, details: hint ? [...details, hint] : details, diff };
    };
    const nearMisses = (): Entry[] => {
      const listing = new Listing(check.store);
      unmasked(() => explainWithHint(listing));
      return this.#nearMisses(listing.cited, verdict);
    };
    const asked = { plan, sources };
    return new FailedCheck(check.store, check.trace(), explainWithHint, asked, nearMisses);
  }

  /** Those that its report cites, or else as many at its level as it lacks. */
  #nearMisses(cited: readonly Entry[], { matched, selected }: Verdict): Entry[] {
    const { plan, store, sees } = this.check;
    const isOther = (entry: Entry): boolean => sees(entry) && !matched.includes(entry);
    const levels = plan.select.filter(isLevelCondition);
    if (cited.some(isOther) || levels.length === 0) return cited.filter(isOther);
    const lacking = Math.max(0, boundsOf(plan).min - selected.length);
    const atLevel = store.entries.filter(
      (it) => sees(it) && !isAccountedFor(it) && holds(levels, it),
    );
    return atLevel.slice(0, lacking);
  }
}
