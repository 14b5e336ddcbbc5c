import { boundsOf } from '../matching/plan.js';
import { type Verdict, wouldHold } from '../matching/verdict.js';
import type { Entry } from '../records/store.js';
import { warnOfPassByLateLogs } from '../report/late-warnings.js';
import type { LateCheck } from '../sandbox/pending.js';
import type { Check } from './check.js';
import { KeptCheck } from './kept-check.js';

/**
 * What late logs mean for one check. Those of an earlier test may be the only reason that it
 * passes, and those of its own test may exceed its maximum after it has passed.
 */
export class LateLogs {
  readonly #check: Check;
  /** What the check selected when it last passed. Undefined if no late log can add to that. */
  #selected?: readonly Entry[];
  #hasWarned = false;

  constructor(check: Check) {
    this.#check = check;
  }

  get hasMaximum(): boolean {
    return this.#selected !== undefined && boundsOf(this.#check.plan).max < Infinity;
  }

  /** Remembers a verdict that passed, and warns once if it rests on an earlier test's late logs. */
  notePass(verdict: Verdict): void {
    const isOfEndedCapture = (this.#check.selection.range?.to ?? Infinity) < Infinity;
    this.#selected = isOfEndedCapture ? undefined : verdict.selected;
    if (!this.#hasWarned) this.#warnIfPassNeedsLateLogs(verdict);
  }

  keep(canFail: boolean): LateCheck | undefined {
    return this.#selected && new KeptCheck(this.#check, this.#selected, canFail);
  }

  #warnIfPassNeedsLateLogs({ selected, matched }: Verdict): void {
    const { plan, sandbox } = this.#check;
    const earlierTests = new Set<string>();
    for (const { late } of matched) if (late) earlierTests.add(late.test);
    if (earlierTests.size === 0) return;
    const inTime = selected.filter((entry) => !entry.late);
    if (wouldHold(plan, inTime)) return;
    warnOfPassByLateLogs(sandbox.title ?? '', this.#check.trace(), earlierTests);
    this.#hasWarned = true;
  }
}
