import { baselines } from '../baseline/baseline.js';
import { nodeFeatures } from '../node-features.js';
import { lastSeq } from '../records/store.js';
import type { TestId } from '../records/test-id.js';
import { failProcess } from '../report/fail-process.js';
import { combineFailures } from '../report/failure.js';
import { giveNotice } from '../report/notice.js';
import { applyAllow, findUnaccounted } from './fail-on.js';
import { stopWatchingLateCalls, takeLateFailures } from './late.js';
import { openSources, releaseAll, syncSources, wasAnySourceOpened } from './open-sources.js';
import { outside } from './sandbox.js';
import { mergeSettings, type Settings } from './settings.js';
import { TestRun } from './test-run.js';
import { takeUnclosed } from './unclosed.js';

/** A runner's whole run, and the failures in it that belong to no single test. */
class Run {
  // A hook that throws makes a runner skip tests or other hooks, so these wait for the end.
  readonly #deferred: unknown[] = [];
  #checkedUpTo = 0;
  #suiteSettings: Partial<Settings> = {};
  #stopWatching?: () => void;

  /** Call this before the first test. A process that runs several files calls it for each. */
  begin(): void {
    stopWatchingLateCalls();
    this.#stopWatching?.();
    this.#stopWatching = undefined;
    outside.enterPhase('setup');
  }

  /** Sets the options for what is logged outside any test, since the last check and from now on. */
  useSuiteSettings(settings: Partial<Settings>): void {
    this.#suiteSettings = settings;
  }

  /** Like `useSuiteSettings`, but what was logged so far is judged by the options it came under. */
  switchSuiteSettings(settings: Partial<Settings>, where: string): void {
    if (settings !== this.#suiteSettings) this.checkOutside(`outside any test, ${where}`);
    this.useSuiteSettings(settings);
  }

  startTest(title: string, id: TestId, settings = this.#suiteSettings, parent?: TestRun): TestRun {
    if (this.#stopWatching) this.begin();
    this.checkOutside(`outside any test, before "${title}"`, settings);
    return new TestRun(title, id, settings, parent);
  }

  defer(error: unknown): void {
    if (error) this.#deferred.push(error);
  }

  /** Applies `failOn` to what was logged outside any test since the last time. */
  checkOutside(where: string, own = this.#suiteSettings): void {
    outside.configure({});
    syncSources();
    const { store, outputError } = outside;
    const settings = mergeSettings(outside.settings, own);
    const since = this.#checkedUpTo;
    this.#checkedUpTo = lastSeq();
    outside.forgetOutputError();
    this.defer(outputError);
    if (!settings.failOn) return;
    try {
      const recent = store.ownEntries.filter((entry) => entry.seq > since);
      applyAllow(recent, settings);
      const failed = findUnaccounted(store, settings, (item) => item.seq > since, []);
      this.defer(failed && combineFailures([failed], settings, `${where}, `));
    } catch (error) {
      this.defer(error);
    }
  }

  /** All that was deferred so far as one error, if there was anything. */
  takeFailure(settings?: Partial<Settings>): unknown {
    nodeFeatures.leftoverTimers?.forget();
    this.checkOutside('outside any test, after the last one', settings);
    const failures = [...this.#deferred.splice(0), ...takeLateFailures()];
    failures.push(...baselines.finish(outside.settings));
    return failures.length > 0 ? combineFailures(failures, outside.settings) : undefined;
  }

  /** After the last test and hook. Returns the run's failure, and gives later ones to `report`. */
  async finish(report: (error: unknown) => void = failProcess): Promise<unknown> {
    const { leftoverTimers } = nodeFeatures;
    if (leftoverTimers?.areAnyLeft()) await leftoverTimers.wait();
    for (const error of takeUnclosed()) this.defer(error);
    this.watchAfterwards(report);
    return this.takeFailure();
  }

  /**
   * Closes the sources of a test file, where the next file runs in this process on a new copy of
   * the library. Spies stay open if a late log could still fail the run.
   */
  endSources(): void {
    stopWatchingLateCalls();
    const { failOn, late } = outside.settings;
    const keepsSpies = failOn !== undefined || late === 'blame';
    for (const source of openSources().reverse())
      if (source.isDelayed || !keepsSpies) releaseAll(source);
  }

  /**
   * Gives a notice if `failOn` had no source. Call it only if this process has run every test file.
   */
  warnIfNothingWatched(): void {
    if (!outside.settings.failOn || wasAnySourceOpened()) return;
    giveNotice(
      'failOn is set, but no logger was spied in this run, so it checked nothing. ' +
        'Call spyLogger(logger) in the set-up file, or spyEveryLogger(module) if each file makes its own.',
    );
  }

  /** Until another test starts, checks each record as it comes. */
  watchAfterwards(report: (error: unknown) => void): void {
    const check = (): void => {
      const failure = this.#stopWatching && this.takeFailure();
      if (failure) report(failure);
    };
    // The log call returns first, since `report` may throw.
    const listener = (): void => void Promise.resolve().then(check);
    this.#stopWatching?.();
    outside.listeners.add(listener);
    this.#stopWatching = () => void outside.listeners.delete(listener);
  }
}

export const wholeRun = new Run();
