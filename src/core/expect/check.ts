import { LogUsageError } from '../errors.js';
import { isLevelCondition } from '../matching/conditions.js';
import { bindLevels } from '../matching/known-levels.js';
import { lookupOf } from '../matching/lookup.js';
import { joinPatterns } from '../matching/match.js';
import { boundsOf, hasUpperBound, type Plan, requireFallible } from '../matching/plan.js';
import { judge, type Verdict } from '../matching/verdict.js';
import {
  type Clears,
  type Entry,
  isCleared,
  isInTime,
  lastSeq,
  type RecordFilter,
  type Store,
  type StoredGap,
} from '../records/store.js';
import { delayedAmong, type ManagedSource } from '../sandbox/managed-source.js';
import { syncSources } from '../sandbox/open-sources.js';
import { outside, type Sandbox } from '../sandbox/sandbox.js';
import { refuseIfUnknown } from '../sandbox/unknown.js';
import { pointAt, type Trace } from '../util/stack.js';
import {
  isSecondRecordOfCall,
  isSelected,
  type Selection,
  sourcesIn,
  storeOf,
} from '../views/selection.js';
import { refuseEmptyPass, refuseTwoMessages } from './misleading.js';

/** A verdict that can be trusted, and the sources that it is about. */
export interface Judgement {
  readonly verdict: Verdict;
  readonly sources: readonly ManagedSource[];
}

/**
 * Ties a plan to the records that it is about, and judges it. An `Assertion` acts on the verdict.
 */
export class Check {
  readonly #store: Store;
  /** The `clear()` calls from before the check was declared. Later ones hide nothing from it. */
  readonly #clears: Clears;
  /** How many of the sandbox's sources had closed when the check was declared. */
  readonly #closedSourcesAtStart: number;
  /** Only records with a higher `seq` count. */
  #startSeq: number;
  /** The `seq` of the last record from before the check's block ended. */
  #endSeq = Infinity;
  #hasStartedBlock = false;
  /**
   * Set by `eventually()`, which gives records time to come. The check then blocks on no writer.
   */
  hasWaited = false;

  constructor(
    readonly selection: Selection,
    readonly plan: Plan,
    readonly sandbox: Sandbox,
    /** Returns the place where the test declared the check. */
    readonly trace: () => Trace,
  ) {
    this.#store = storeOf(selection, sandbox);
    this.#clears = this.#store.clears;
    this.#closedSourcesAtStart = sandbox.closedSources.length;
    this.#startSeq = selection.range?.from ?? 0;
    const { sources } = this;
    if (plan.muted && selection.source?.isText) {
      throw new LogUsageError('A file or stream is written already, so it cannot be muted.');
    }
    // A misspelt level is refused at once, unless a later source or line could still bring it.
    if (sources.length > 0 && !sources.some((source) => source.isText)) this.#bindPlan(sources);
  }

  get store(): Store {
    return this.sandbox === outside ? storeOf(this.selection, outside) : this.#store;
  }

  /** The sources that the check looks at. */
  get sources(): ManagedSource[] {
    return sourcesIn(this.selection, this.sandbox);
  }

  /** True if the check covers only a `during()` block or a capture. */
  get isOfBlock(): boolean {
    return this.#hasStartedBlock || this.selection.range !== undefined;
  }

  /** Leaves out all that has been logged so far. */
  startBlock(): void {
    syncSources(this.sources);
    for (const source of delayedAmong(this.sources)) source.endLine?.();
    this.#startSeq = lastSeq();
    this.#hasStartedBlock = true;
  }

  /** Leaves out the calls that are made from now on, while the check waits for writers. */
  endBlock(): void {
    this.#endSeq = lastSeq();
  }

  /** True if a record or a gap is in the part of the log that the check covers. */
  readonly sees: RecordFilter = (item) =>
    isSelected(this.selection, item, this.#clears, this.#startSeq) &&
    this.isInTime(item) &&
    // A call counts once, but what must not be logged may be in its output alone.
    (!isSecondRecordOfCall(this.selection, item) || boundsOf(this.plan).max === 0);

  /** False for a call that was made after the check's block or test had ended. */
  isInTime(item: Entry | StoredGap): boolean {
    return isInTime(item, Math.min(this.#endSeq, this.sandbox.endedAt));
  }

  /** True if `clear()` had hidden a record when the check was declared. */
  isCleared(entry: Entry): boolean {
    return isCleared(entry, this.#clears);
  }

  /** The verdict so far. A record that belongs to no sandbox can break it, but not make it hold. */
  verdictSoFar(): Verdict {
    syncSources(this.sources);
    const { store } = this;
    const { unowned } = store;
    const seen = store.candidates(lookupOf(this.plan.select)).filter(this.sees);
    const own = unowned ? seen.filter((entry) => !unowned.has(entry)) : seen;
    const withUnowned = own.length < seen.length ? judge(this.plan, seen) : undefined;
    const verdict = judge(this.plan, own);
    return withUnowned?.ok === false && (verdict.ok || withUnowned.tooMany) ? withUnowned : verdict;
  }

  /** The final verdict. Throws a usage error if that could mislead, or cannot be known. */
  judge(): Judgement {
    try {
      syncSources(this.sources);
      const sources = this.#requireWorkingSources();
      const verdict = this.#verdictAfterThreads();
      this.#refuseIfUnknown(verdict, sources);
      refuseEmptyPass(this.plan, verdict, sources, this.store, this.sees);
      return { verdict, sources };
    } catch (error) {
      throw error instanceof LogUsageError ? pointAt(error, this.trace()) : error;
    }
  }

  /** If a record is missing and the check has not waited, gives other threads time to write it. */
  #verdictAfterThreads(): Verdict {
    const isDecided = ({ ok, tooMany }: Verdict): boolean => ok || tooMany;
    let verdict = this.verdictSoFar();
    for (const source of this.hasWaited ? [] : delayedAmong(this.sources)) {
      if (isDecided(verdict)) break;
      source.blockOnWriters?.(() => isDecided((verdict = this.verdictSoFar())));
    }
    return verdict;
  }

  /** Ranks the plan's levels by these sources, and refuses a plan that no record could match. */
  #bindPlan(sources: readonly ManagedSource[]): void {
    const { select, sequences } = this.plan;
    bindLevels(select, sources);
    for (const { steps } of sequences) {
      for (const step of steps)
        if (step.some(isLevelCondition)) bindLevels(joinPatterns(select, step), sources);
    }
    if (!sources.some((source) => source.isText)) refuseTwoMessages(select);
  }

  #requireWorkingSources(): ManagedSource[] {
    const { selection, sandbox } = this;
    requireFallible(this.plan);
    if (
      !selection.source &&
      sandbox.closedSources.length === this.#closedSourcesAtStart &&
      !sandbox.visibleSources.length
    ) {
      throw new LogUsageError('This check has no source to look at. Call spyLogger(logger) first.');
    }
    const { sources, store } = this;
    refuseIfUnknown({ asker: 'any check', sources, store, pattern: [], covers: this.sees });
    this.#bindPlan(sources);
    return sources;
  }

  #refuseIfUnknown({ ok, tooMany, selected }: Verdict, sources: readonly ManagedSource[]): void {
    const { plan, store } = this;
    // More records cannot spoil a lower bound that holds, nor mend an upper bound that is broken.
    if (tooMany || (ok && !hasUpperBound(plan))) return;
    // `optional()` says nothing about lines that did not come, nor does a rule that has records.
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
}
