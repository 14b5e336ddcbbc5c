import { LogUsageError } from '../errors.js';
import { hooks } from '../hooks.js';
import { isLevelCondition } from '../matching/conditions.js';
import { bindLevels } from '../matching/known-levels.js';
import { both, holds } from '../matching/match.js';
import { boundsOf, hasUpperBound, type Plan, requireFallible } from '../matching/plan.js';
import { judge, type Verdict } from '../matching/verdict.js';
import { clip } from '../printing/print.js';
import { accountFor } from '../records/accounting.js';
import type { LogRecord } from '../records/record.js';
import {
  type Clears,
  type Dropped,
  type Entry,
  isCleared,
  isInTime,
  lastSeq,
  type RecordFilter,
  type Store,
} from '../records/store.js';
import { explain, type Explanation } from '../report/explain.js';
import { combineFailures, FailedCheck } from '../report/failure.js';
import type { Listing } from '../report/listing.js';
import { delayedAmong, type ManagedSource } from '../sandbox/managed-source.js';
import { syncSources } from '../sandbox/open-sources.js';
import { outside, type Sandbox } from '../sandbox/sandbox.js';
import { refuseIfUnknown } from '../sandbox/unknown.js';
import { pointAt, type Trace } from '../util/stack.js';
import { isSelected, type Selection, sourcesIn, storeOf } from '../views/selection.js';
import { isFromSubject, warnIfThanksToLate } from './late.js';
import { refuseEmptyPass, refuseTwoMessages } from './misleading.js';

const AWAIT_HINT =
  '  A chain does not wait by itself. To wait for a log, end it with eventually().';

const WAIT_HINT =
  '  The wait for writers also admits a line that is logged during it. If this one came from later ' +
  'work that you do not mean to check, end the check with verify().';

interface Outcome {
  readonly verdict: Verdict;
  readonly failed?: FailedCheck;
}

/** A plan, tied to the records that it will be held against. */
export class Check {
  readonly #store: Store;
  readonly #clears: Clears;
  readonly #endedBefore: number;
  /** Only records after this one count. */
  #after: number;
  /** The last record from before its block ended. */
  #endedAt = Infinity;
  #inBlock = false;
  /** What it selected when it last held, which its test's late records add to. */
  #selected?: readonly Entry[];
  #hasWarned = false;
  #isCounted = false;
  /** Its chain was awaited, which waits for nothing. */
  wasAwaited = false;
  /** `eventually()` has given its records time to come. */
  hasWaited = false;

  constructor(
    readonly selection: Selection,
    readonly plan: Plan,
    readonly sandbox: Sandbox,
    readonly trace: () => Trace,
  ) {
    this.#store = storeOf(selection, sandbox);
    this.#clears = this.#store.clears;
    this.#endedBefore = sandbox.closedSources.length;
    this.#after = selection.range?.from ?? 0;
    const sources = sourcesIn(selection, sandbox);
    if (plan.muted && selection.source?.isText) {
      throw new LogUsageError('A file or stream is written already, so it cannot be muted.');
    }
    // A misspelt level is refused at once, unless a later source or line could still bring it.
    if (sources.length > 0 && !sources.some((source) => source.isText)) this.#bind(sources);
  }

  get store(): Store {
    return this.sandbox === outside ? storeOf(this.selection, outside) : this.#store;
  }

  /** Keeps it from adding to the runner's count of assertions, which it does once at most. */
  markCounted(): void {
    this.#isCounted = true;
  }

  /** Leaves out all that has been logged so far. */
  startBlock(): void {
    syncSources(this.sources);
    for (const source of delayedAmong(this.sources)) source.endLine?.();
    this.#after = lastSeq();
    this.#inBlock = true;
  }

  /** Leaves out the calls that are made from now on, while it waits for writers. */
  endBlock(): void {
    this.#endedAt = lastSeq();
  }

  /** The sources that it looks at. */
  get sources(): ManagedSource[] {
    return sourcesIn(this.selection, this.sandbox);
  }

  sees: RecordFilter = (item) =>
    isSelected(this.selection, item, this.#clears, this.#after) && this.#isInTime(item);

  #isInTime(item: Entry | Dropped): boolean {
    return isInTime(item, Math.min(this.#endedAt, this.sandbox.endedAt));
  }

  /** The verdict so far. A record that belongs to no sandbox can break it, but not make it hold. */
  verdictSoFar(): Verdict {
    syncSources(this.sources);
    const { entries, unowned } = this.store;
    const seen = entries.filter(this.sees);
    const own = unowned ? seen.filter((entry) => !unowned.has(entry)) : seen;
    const withUnowned = own.length < seen.length ? judge(this.plan, seen) : undefined;
    const verdict = judge(this.plan, own);
    return withUnowned?.ok === false && (verdict.ok || withUnowned.tooMany) ? withUnowned : verdict;
  }

  /** Accounts for the selected records, and judges nothing. */
  accountForSelected(): void {
    for (const entry of this.store.entries) {
      if (this.sees(entry) && holds(this.plan.select, entry))
        accountFor(entry, 'selected by an optional check');
    }
  }

  /** Judges for good, and accounts for what matched. Throws if the verdict could mislead. */
  conclude(note = ''): Outcome {
    const { plan, store } = this;
    if (!this.#isCounted) hooks.countAssertion?.();
    this.markCounted();
    let verdict: Verdict;
    let sources: ManagedSource[];
    try {
      syncSources(this.sources);
      sources = this.#trustedSources();
      verdict = this.#verdictAfterThreads();
      this.#refuseIfUnknown(verdict, sources);
      refuseEmptyPass(plan, verdict, sources, store.entries, this.sees);
    } catch (error) {
      throw error instanceof LogUsageError ? pointAt(error, this.trace()) : error;
    }
    // Also on a failure, so that `failOn` does not report the same records again.
    for (const entry of verdict.matched)
      if (!store.unowned?.has(entry)) accountFor(entry, 'matched by a check');
    if (verdict.ok) {
      this.#selected =
        (this.selection.range?.to ?? Infinity) === Infinity ? verdict.selected : undefined;
      if (!this.#hasWarned)
        this.#hasWarned = warnIfThanksToLate(plan, verdict, this.sandbox, this.trace);
      return { verdict };
    }
    const explainWithHints = (listing: Listing): Explanation => {
      const told = explain({ plan, verdict, listing, whyExcluded: this.#whyExcluded });
      return {
        ...told,
        summary: told.summary + note,
        details: [...told.details, ...this.#hints(sources, verdict)],
      };
    };
    const failed = new FailedCheck(store, this.trace(), explainWithHints, { plan, sources });
    return { verdict, failed };
  }

  get hasMaximum(): boolean {
    return this.#selected !== undefined && boundsOf(this.plan).max < Infinity;
  }

  isBrokenBy(late: readonly Entry[]): boolean {
    const count = this.selectLate(late).length;
    return count > 0 && count + (this.#selected?.length ?? -Infinity) > boundsOf(this.plan).max;
  }

  selectLate(late: readonly Entry[]): Entry[] {
    const { plan, selection } = this;
    return late.filter(
      (entry) => isFromSubject(entry.source, selection.source) && holds(plan.select, entry),
    );
  }

  /** Accounts for its test's late records, and fails if they break its upper bound. */
  concludeLate(late: readonly Entry[], canFail: boolean): FailedCheck | undefined {
    const { plan, store } = this;
    if (!this.#selected) return undefined;
    const added = this.selectLate(late);
    const selected = (this.#selected = [...this.#selected, ...added]);
    const tooMany = added.length > 0 && selected.length > boundsOf(plan).max;
    // It must not hide from `failOn` the records that it forbids but does not report.
    if (tooMany && !canFail) return undefined;
    // A sequence with no count speaks only of the records of its steps.
    if (tooMany || plan.count || plan.sequences.length === 0) {
      for (const entry of added) accountFor(entry, 'selected after the test');
    }
    if (!tooMany) return undefined;
    const verdict = judge(plan, selected);
    return new FailedCheck(store, this.trace(), (listing) =>
      explain({ plan, verdict, listing, whyExcluded: () => undefined }),
    );
  }

  /** Concludes, and throws on a failure. */
  assert(note?: string): LogRecord[] {
    const { verdict, failed } = this.conclude(note);
    if (failed) throw combineFailures([failed], this.sandbox.settings);
    return verdict.matched.map((entry) => entry.record);
  }

  /** A check that could not wait, and that lacks a record, gives other threads time to write it. */
  #verdictAfterThreads(): Verdict {
    const isDecided = ({ ok, tooMany }: Verdict): boolean => ok || tooMany;
    let verdict = this.verdictSoFar();
    for (const source of this.hasWaited ? [] : delayedAmong(this.sources)) {
      if (isDecided(verdict)) break;
      source.blockOnWriters?.(() => isDecided((verdict = this.verdictSoFar())));
    }
    return verdict;
  }

  #bind(sources: readonly ManagedSource[]): void {
    const { select, sequences } = this.plan;
    bindLevels(select, sources);
    for (const { steps } of sequences) {
      for (const step of steps)
        if (step.some(isLevelCondition)) bindLevels(both(select, step), sources);
    }
    if (!sources.some((source) => source.isText)) refuseTwoMessages(select);
  }

  #trustedSources(): ManagedSource[] {
    const { selection, sandbox } = this;
    requireFallible(this.plan);
    if (
      !selection.source &&
      sandbox.closedSources.length === this.#endedBefore &&
      !sandbox.visibleSources.length
    ) {
      throw new LogUsageError('This check has no source to look at. Call spyLogger(logger) first.');
    }
    const { sources, store } = this;
    refuseIfUnknown({ asker: 'any check', sources, store, pattern: [], covers: this.sees });
    this.#bind(sources);
    return sources;
  }

  #refuseIfUnknown({ ok, tooMany, selected }: Verdict, sources: readonly ManagedSource[]): void {
    const { plan, store } = this;
    // More records cannot spoil a lower bound that holds, nor mend an upper bound that is broken.
    if (tooMany || (ok && !hasUpperBound(plan))) return;
    // An allowance claims nothing of the lines that did not come, nor does a rule that has records.
    const isAboutAbsence =
      !plan.optional && (selected.length === 0 || boundsOf(plan).max < Infinity);
    refuseIfUnknown({
      asker: ok ? 'upper bound' : 'unmet check',
      sources: isAboutAbsence ? sources : [],
      store,
      pattern: plan.select,
      covers: this.sees,
    });
  }

  readonly #whyExcluded = (entry: Entry): string | undefined => {
    if (!entry.source.isWithin(this.selection.source)) {
      return entry.source.isText || entry.record.name
        ? `from ${entry.source.label}`
        : 'from another logger';
    }
    if (entry.late?.isBlamed) return `late, from the test "${clip(entry.late.test)}"`;
    if (this.store.unowned?.has(entry)) return 'from outside this sandbox';
    if (this.sees(entry)) return undefined;
    if (!this.#isInTime(entry)) return 'after the end, from work that was not awaited';
    return isCleared(entry, this.#clears) || (!this.#inBlock && !this.selection.range)
      ? 'before clear()'
      : 'outside the block';
  };

  #hints(sources: readonly ManagedSource[], { selected, tooMany }: Verdict): string[] {
    if (this.wasAwaited && !tooMany) return [AWAIT_HINT];
    if (tooMany && selected.some((entry) => entry.cameDuringWait)) return [WAIT_HINT];
    const { entries, unowned } = this.store;
    if (selected.some((entry) => unowned?.has(entry))) {
      return [
        '  Some of these belong to none of the concurrent sandboxes, and so count against each.',
      ];
    }
    if (
      boundsOf(this.plan).max === 0 ||
      entries.some((entry) => entry.source.isWithin(this.selection.source))
    )
      return [];
    const hints = sources.map(
      (source) => source.gaps()[0]?.toError('This check').message ?? source.hintWhenEmpty,
    );
    const where = entries.length > 0 ? ' from this source' : '';
    return [`  Nothing was recorded${where}. ${[...new Set(hints)].join(' ')}`];
  }
}
