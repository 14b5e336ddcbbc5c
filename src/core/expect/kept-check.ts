import { holds } from '../matching/match.js';
import { boundsOf, type Plan } from '../matching/plan.js';
import { judge } from '../matching/verdict.js';
import { accountFor } from '../records/accounting.js';
import type { Source } from '../records/source.js';
import type { Entry, Store } from '../records/store.js';
import { explain } from '../report/explain.js';
import { FailedCheck } from '../report/failure.js';
import type { LateCheck } from '../sandbox/pending.js';
import { detach, type Trace } from '../util/stack.js';
import type { Check } from './check.js';

/**
 * What remains of a check that has passed, to judge its test's late logs. A runner's promises can
 * keep it for the whole run, so it refers to no sandbox, store or source.
 */
export class KeptCheck implements LateCheck {
  readonly trace: Trace;
  readonly #plan: Plan;
  /** What its source watched. Undefined if it was about every source. */
  readonly #subject?: WeakRef<object>;
  #count: number;
  #selected?: readonly Entry[];

  /** Only a check that `canFail` needs its records, for the report. */
  constructor(check: Check, selected: readonly Entry[], canFail: boolean) {
    const { source } = check.selection;
    this.#plan = check.plan;
    this.#subject = source && new WeakRef(source.subject);
    this.#count = selected.length;
    if (canFail && this.hasMaximum) this.#selected = selected;
    this.trace = this.hasMaximum ? detach(check.trace()) : { stack: '' };
  }

  get hasMaximum(): boolean {
    return this.#maximum < Infinity;
  }

  get records(): readonly Entry[] {
    return this.#selected ?? [];
  }

  select(late: readonly Entry[]): Entry[] {
    return late.filter((entry) => this.#covers(entry.source) && holds(this.#plan.select, entry));
  }

  isBrokenBy(late: readonly Entry[]): boolean {
    const added = this.select(late).length;
    return added > 0 && this.#count + added > this.#maximum;
  }

  conclude(late: readonly Entry[], store: Store): FailedCheck | undefined {
    const plan = this.#plan;
    const added = this.select(late);
    this.#count += added.length;
    this.#selected &&= [...this.#selected, ...added];
    const tooMany = added.length > 0 && this.#count > this.#maximum;
    // Records that the check forbids but may not report are left for `failOn` to report.
    if (tooMany && !this.#selected) return undefined;
    // A sequence with no count accounts only for the records of its steps.
    if (tooMany || plan.count || plan.sequences.length === 0) {
      for (const entry of added) accountFor(entry, 'selected after the test');
    }
    if (!tooMany) return undefined;
    const verdict = judge(plan, this.records);
    return new FailedCheck(store, this.trace, (listing) =>
      explain({ plan, verdict, listing, whyExcluded: () => undefined }),
    );
  }

  get #maximum(): number {
    return boundsOf(this.#plan).max;
  }

  /** True if `source` or an ancestor watches what the check's did, perhaps in another test. */
  #covers(source: Source | undefined): boolean {
    if (!source) return false;
    const subject = this.#subject;
    return !subject || source.subject === subject.deref() || this.#covers(source.parent);
  }
}
