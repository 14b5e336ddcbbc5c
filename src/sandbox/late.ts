import { escape } from '../printing/print.js';
import { type Entry, Store } from '../records/store.js';
import { combineFailures } from '../report/failure.js';
import { applyAllow, reportUnaccounted } from './fail-on.js';
import type { Settings } from './options.js';
import { outside, type Pending, type Sandbox } from './sandbox.js';

/** The tests that have late records to answer for. */
const blamed = new Set<TestOrigin>();

/**
 * A test, as the async work that it started remembers it. That work may live long, so this keeps
 * none of the test's records unless a late one could be held against its checks.
 */
export class TestOrigin {
  #settings: Settings;
  #hasEnded = false;
  #store?: Store;
  #checks: Pending[] = [];
  readonly #lateEntries: Entry[] = [];

  constructor(
    readonly title: string,
    { settings }: Sandbox,
  ) {
    this.#settings = settings;
  }

  /** At the end of a body that passed, while its checks are still pending. */
  keepChecks({ settings, store, pending }: Sandbox): void {
    if (settings.late !== 'blame' && !hasOwnFailOn(settings)) return;
    this.#store = store;
    this.#checks = [...pending];
  }

  end({ settings }: Sandbox): void {
    this.#settings = settings;
    this.#hasEnded = true;
  }

  /** Marks a record that this test's work made while `running` ran, if it is late. */
  claim(entry: Entry, running: Sandbox): void {
    const modes = [this.#settings.late, running.settings.late];
    if (!this.#hasEnded || modes.includes('off')) return;
    // Between tests, a `failOn` that was set for this test alone is the only one to see it.
    const isBlamed =
      modes.includes('blame') || (running === outside && hasOwnFailOn(this.#settings));
    entry.late = { test: this.title, isBlamed };
    if (!isBlamed) return;
    (this.#store ??= new Store()).add(entry, this.#settings.maxRecords);
    this.#lateEntries.push(entry);
    blamed.add(this);
  }

  /** Holds the new late records against the test's upper bounds and its `failOn`. */
  judgeLateRecords(): unknown {
    const settings = this.#settings;
    const entries = this.#lateEntries.splice(0);
    const problems: unknown[] = [];
    try {
      for (const check of this.#checks) {
        const failed = check.settleLate?.(entries, settings.late === 'blame');
        if (failed) problems.push(failed);
      }
      applyAllow(entries, settings);
      const failed = this.#store && reportUnaccounted(this.#store, entries, settings);
      if (failed) problems.push(failed);
    } catch (error) {
      problems.push(error);
    }
    const heading = `after the test "${escape(this.title)}" had ended, `;
    return problems.length > 0 ? combineFailures(problems, settings, heading) : undefined;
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
