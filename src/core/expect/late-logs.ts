import { holds } from '../matching/match.js';
import { boundsOf } from '../matching/plan.js';
import { judge, type Verdict, wouldHold } from '../matching/verdict.js';
import { accountFor } from '../records/accounting.js';
import type { Source } from '../records/source.js';
import type { Entry } from '../records/store.js';
import { explain } from '../report/explain.js';
import { FailedCheck } from '../report/failure.js';
import { warnOfPassByLateLogs } from '../report/late-warnings.js';
import type { LateCheck } from '../sandbox/pending.js';
import type { Trace } from '../util/stack.js';
import type { Check } from './check.js';

/**
 * What late logs mean for one check. Those of an earlier test may be the only reason that it
 * passes, and those of its own test may exceed its maximum after it has passed.
 */
export class LateLogs implements LateCheck {
  readonly #check: Check;
  /** What the check selected when it last passed. Undefined if no late log can add to that. */
  #selected?: readonly Entry[];
  #hasWarned = false;

  constructor(check: Check) {
    this.#check = check;
  }

  get hasMaximum(): boolean {
    return this.#selected !== undefined && this.#maximum < Infinity;
  }

  trace(): Trace {
    return this.#check.trace();
  }

  /** Remembers a verdict that passed, and warns once if it rests on an earlier test's late logs. */
  notePass(verdict: Verdict): void {
    const isOfEndedCapture = (this.#check.selection.range?.to ?? Infinity) < Infinity;
    this.#selected = isOfEndedCapture ? undefined : verdict.selected;
    if (!this.#hasWarned) this.#warnIfPassNeedsLateLogs(verdict);
  }

  select(late: readonly Entry[]): Entry[] {
    const { plan, selection } = this.#check;
    return late.filter(
      (entry) => isFromSubject(entry.source, selection.source) && holds(plan.select, entry),
    );
  }

  isBrokenBy(late: readonly Entry[]): boolean {
    if (!this.#selected) return false;
    const added = this.select(late).length;
    return added > 0 && this.#selected.length + added > this.#maximum;
  }

  conclude(late: readonly Entry[], canFail: boolean): FailedCheck | undefined {
    if (!this.#selected) return undefined;
    const { plan, store } = this.#check;
    const added = this.select(late);
    this.#selected = [...this.#selected, ...added];
    const tooMany = added.length > 0 && this.#selected.length > this.#maximum;
    // Records that the check forbids but may not report are left for `failOn` to report.
    if (tooMany && !canFail) return undefined;
    // A sequence with no count accounts only for the records of its steps.
    if (tooMany || plan.count || plan.sequences.length === 0) {
      for (const entry of added) accountFor(entry, 'selected after the test');
    }
    if (!tooMany) return undefined;
    const verdict = judge(plan, this.#selected);
    return new FailedCheck(store, this.trace(), (listing) =>
      explain({ plan, verdict, listing, whyExcluded: () => undefined }),
    );
  }

  get #maximum(): number {
    return boundsOf(this.#check.plan).max;
  }

  #warnIfPassNeedsLateLogs({ selected, matched }: Verdict): void {
    const { plan, sandbox } = this.#check;
    const earlierTests = new Set<string>();
    for (const { late } of matched) if (late) earlierTests.add(late.test);
    if (earlierTests.size === 0) return;
    const inTime = selected.filter((entry) => !entry.late);
    if (wouldHold(plan, inTime)) return;
    warnOfPassByLateLogs(sandbox.title ?? '', this.trace(), earlierTests);
    this.#hasWarned = true;
  }
}

/** True if `source` or an ancestor watches the same thing as `other`, perhaps in another test. */
function isFromSubject(source: Source | undefined, other: Source | undefined): boolean {
  if (!source) return false;
  return !other || source.subject === other.subject || isFromSubject(source.parent, other);
}
