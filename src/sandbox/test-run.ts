import { escape } from '../records/print.js';
import { lastSeq } from '../records/store.js';
import { combineFailures } from '../report/failure.js';
import { applyAllow, findUnaccounted } from './fail-on.js';
import { syncSources } from './managed-source.js';
import type { Settings } from './options.js';
import { overlapError, parentForTest } from './ownership.js';
import { outside, type Sandbox } from './sandbox.js';
import { settle, settleAll } from './settle.js';
import { showIfAlways } from './show.js';

/** One attempt at one test, as every runner sees it. Failures are returned, for it to report. */
export class TestRun {
  readonly sandbox: Sandbox;
  #passed = false;

  constructor(
    readonly title: string,
    settings: Partial<Settings> = {},
    parent?: TestRun,
  ) {
    this.sandbox = (parent?.sandbox ?? parentForTest()).openChild('test', settings, title);
    this.sandbox.enterPhase('setup');
  }

  startBody(): void {
    this.sandbox.enterPhase('call');
  }

  /** The checks of a test that failed or skipped itself are dropped: they would only be noise. */
  endBody(passed: boolean): unknown {
    const { sandbox } = this;
    // The body of a test that timed out may end much later.
    if (sandbox.isClosed || sandbox.phase === 'teardown') return undefined;
    sandbox.enterPhase('teardown');
    const problems = passed ? this.#settleBody() : [];
    this.#passed = passed && problems.length === 0;
    sandbox.pending.clear();
    if (this.#passed && sandbox.settings.failOn) sandbox.store.accountForAll();
    return problems.length > 0 ? combineFailures(problems, sandbox.settings) : undefined;
  }

  /** Restores, and returns what went wrong after the body. */
  close(): unknown {
    const { sandbox } = this;
    if (sandbox.isClosed) return undefined;
    try {
      if (!this.#passed) return undefined;
      const problems = settleAll(sandbox, { afterTeardown: true });
      if (problems.length === 0) return showIfAlways(sandbox);
      return combineFailures(
        problems,
        sandbox.settings,
        `after the test "${escape(this.title)}", `,
      );
    } finally {
      sandbox.close();
    }
  }

  #settleBody(): unknown[] {
    const { isConcurrent, pending } = this.sandbox;
    return isConcurrent && pending.size > 0 ? [overlapError()] : settle(this.sandbox);
  }
}

let swept = 0;

/** A runner's whole run, and the failures that belong to no single test. */
export class Run {
  // Failing a hook would skip tests or other hooks, so these wait for the end.
  readonly #late: unknown[] = [];

  constructor() {
    outside.enterPhase('setup');
  }

  startTest(title: string, settings: Partial<Settings> = {}, parent?: TestRun): TestRun {
    this.sweep(`outside any test, before "${title}"`, settings);
    return new TestRun(title, settings, parent);
  }

  defer(error: unknown): void {
    if (error) this.#late.push(error);
  }

  /** The `failOn` check on what was logged outside any test since the last sweep. */
  sweep(where: string, own: Partial<Settings> = {}): void {
    outside.configure({});
    syncSources();
    const { store, outputError } = outside;
    const settings = { ...outside.settings, ...own };
    const since = swept;
    swept = lastSeq();
    outside.forgetOutputError();
    this.defer(outputError);
    try {
      applyAllow(store, settings);
      const failed = findUnaccounted(store, settings, since);
      this.defer(failed && combineFailures([failed], settings, `${escape(where)}, `));
    } catch (error) {
      this.defer(error);
    }
  }

  /** Throws all that was deferred, as one error. */
  finish(settings?: Partial<Settings>): void {
    this.sweep('outside any test, after the last one', settings);
    if (this.#late.length > 0) throw combineFailures(this.#late.splice(0), outside.settings);
  }
}
