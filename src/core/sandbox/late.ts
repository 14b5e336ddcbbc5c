import { unrecorded } from '../records/activity.js';
import { type Entry, Store } from '../records/store.js';
import { combineFailures } from '../report/failure.js';
import { warnOfBrokenCheck } from '../report/late-warnings.js';
import { type Undo, undoAll } from '../util/patch.js';
import { outcomeOf } from '../util/values.js';
import { applyAllow, reportUnaccounted } from './fail-on.js';
import { type ManagedSource, spiesAmong } from './managed-source.js';
import type { LateCheck } from './pending.js';
import { outside, type Sandbox } from './sandbox.js';
import type { Settings } from './settings.js';

/** The tests that have late records to answer for. */
const blamed = new Set<TestOrigin>();

/** These end the watches for late calls that the run must not outlive. */
const lateWatches: Undo[] = [];

export function stopWatchingLateCalls(): void {
  undoAll(lateWatches.splice(0))();
}

/**
 * A test, as the async work that it started remembers it. That work may live long, so this keeps
 * none of the test's records unless a late one could be held against its checks.
 */
export class TestOrigin {
  #settings: Settings;
  #hasEnded = false;
  #store?: Store;
  #checks: LateCheck[] = [];
  #sources: ManagedSource[] = [];
  /** The blamed records that are still to be judged. */
  readonly #lateEntries: Entry[] = [];
  /** Those that could be a reason to warn. */
  readonly #markedEntries: Entry[] = [];
  #hasWarned = false;

  constructor(
    readonly title: string,
    { settings }: Sandbox,
  ) {
    this.#settings = settings;
  }

  get hasEnded(): boolean {
    return this.#hasEnded;
  }

  /** At the end of a body that passed, while its checks are still pending. */
  keepChecks({ settings, store, pending }: Sandbox): void {
    this.#settings = settings;
    const bounded = [...pending].filter((it) => it.lateCheck?.hasMaximum);
    const needsAll = settings.late === 'blame' || hasOwnFailOn(settings);
    if (settings.late === 'off' || (!needsAll && bounded.length === 0)) return;
    this.#store = store;
    this.#checks = (needsAll ? [...pending] : bounded).flatMap((it) => it.lateCheck ?? []);
    this.#sources = bounded.flatMap((it) => it.sources ?? []);
    this.#warnIfBroken();
  }

  end({ settings }: Sandbox): void {
    this.#settings = settings;
    this.#hasEnded = true;
  }

  /** Once its sandbox has closed, for the spies that closed with it. */
  watchLateCalls(): void {
    for (const source of new Set(spiesAmong(this.#sources.splice(0).map((it) => it.root)))) {
      const undo = !source.isOpen && source.watchLateCalls(this.#settings.late === 'blame');
      if (undo) lateWatches.push(undo);
    }
  }

  /** Takes note of a record that this test's work made while `running` ran, if it is late. */
  claim(entry: Entry, running: Sandbox, isBodysWork: boolean): void {
    const modes = [this.#settings.late, running.settings.late];
    const isAfterBody = isBodysWork && (running.phase === 'teardown' || !running.isInTime(entry));
    if (modes.includes('off') || !(this.#hasEnded || isAfterBody)) return;
    // Between tests, a `failOn` that was set for this test alone is the only one to see it.
    const isBlamed =
      modes.includes('blame') ||
      (running === outside && entry.source.isOpen && hasOwnFailOn(this.#settings));
    // Until the test has ended, its own sandbox has the record, which is late only for its checks.
    if (this.#hasEnded) entry.late = { test: this.title, isBlamed };
    if (this.#hasEnded && isBlamed)
      (this.#store ??= new Store()).add(entry, this.#settings.maxRecords);
    if (isBlamed) {
      this.#lateEntries.push(entry);
      blamed.add(this);
    }
    if (!modes.includes('blame') && !this.#hasWarned) this.#noteMarked(entry);
  }

  #noteMarked(entry: Entry): void {
    // Before the body's checks are kept, any record may matter to them.
    const isSelected = (check: LateCheck): boolean =>
      unrecorded(() => outcomeOf(() => check.select([entry]).length)) === 1;
    if (this.#hasEnded && !this.#checks.some((check) => check.hasMaximum && isSelected(check)))
      return;
    this.#markedEntries.push(entry);
    this.#warnIfBroken();
  }

  /** Holds the new late records against the test's upper bounds and its `failOn`. */
  judgeLateRecords(): unknown {
    const settings = this.#settings;
    const entries = this.#lateEntries.splice(0);
    const problems: unknown[] = [];
    try {
      for (const check of this.#checks) {
        const failed = check.conclude(entries, settings.late === 'blame');
        if (failed) problems.push(failed);
      }
      applyAllow(entries, settings);
      const failed = this.#store && reportUnaccounted(this.#store, entries, settings);
      if (failed) problems.push(failed);
    } catch (error) {
      problems.push(error);
    }
    const heading = `after the test "${this.title}" had ended, `;
    return problems.length > 0 ? combineFailures(problems, settings, heading) : undefined;
  }

  /** It runs inside a log call, which must not fail if a matcher throws. */
  #warnIfBroken(): void {
    const entries = this.#markedEntries;
    if (entries.length === 0) return;
    const broken = this.#checks.find(
      (it) => unrecorded(() => outcomeOf(() => it.isBrokenBy(entries))) === true,
    );
    if (!broken || this.#hasWarned) return;
    this.#hasWarned = true;
    warnOfBrokenCheck(this.title, broken.trace(), entries, this.#settings.mask);
  }
}

const hasOwnFailOn = ({ failOn }: Settings): boolean =>
  failOn !== undefined && outside.settings.failOn === undefined;

/** One error for each test whose late records broke its checks since the last time. */
export function takeLateFailures(): unknown[] {
  const tests = [...blamed];
  blamed.clear();
  return tests.map((test) => test.judgeLateRecords()).filter(Boolean);
}
