import { escape } from '../records/print.js';
import type { Phase } from '../records/record.js';
import { lastSeq } from '../records/store.js';
import { combineFailures } from '../report/failure.js';
import { applyAllow, findUnaccounted } from './fail-on.js';
import { accountFor, end, open, settle, settleAll } from './lifetime.js';
import { refreshSettings, syncSources } from './open-sources.js';
import type { Settings } from './options.js';
import { descend, inContext, overlapError } from './ownership.js';
import { outside, type Sandbox } from './sandbox.js';
import { showIfAlways } from './show.js';

/** One attempt at one test, as every runner sees it. Failures are returned, for it to report. */
export class TestRun {
  readonly sandbox: Sandbox;
  #passed = false;

  constructor(title: string, settings: Partial<Settings> = {}, parent?: TestRun) {
    const around = parent?.sandbox ?? descend(inContext(), (child) => child.kind === 'manual');
    this.sandbox = open('test', around, { ...settings });
    this.sandbox.title = title;
    this.sandbox.ownPhase = 'setup';
  }

  startBody(): void {
    this.#enter('call');
  }

  /** The checks of a test that failed or skipped itself are dropped: they would only be noise. */
  endBody(passed: boolean): unknown {
    const { sandbox } = this;
    // The body of a test that timed out may end much later.
    if (sandbox.closed || sandbox.ownPhase === 'teardown') return undefined;
    this.#enter('teardown');
    const blurred = sandbox.overlapped && sandbox.pending.size > 0;
    const problems = !passed ? [] : blurred ? [overlapError()] : settle(sandbox);
    this.#passed = passed && problems.length === 0;
    sandbox.pending.clear();
    if (this.#passed && sandbox.settings.failOn) accountFor(sandbox.store);
    return problems.length > 0 ? combineFailures(problems, sandbox.settings) : undefined;
  }

  /** Restores, and returns what went wrong after the body. */
  close(): unknown {
    const { sandbox } = this;
    if (sandbox.closed) return undefined;
    try {
      if (!this.#passed) return undefined;
      // Teardown takes other tools' stubs off, which an audit would take for tampering.
      const problems = settleAll(sandbox, { audit: false });
      if (problems.length === 0) return showIfAlways(sandbox);
      return combineFailures(
        problems,
        sandbox.settings,
        `after the test "${escape(sandbox.title!)}", `,
      );
    } finally {
      end(sandbox);
    }
  }

  #enter(phase: Phase): void {
    syncSources();
    this.sandbox.ownPhase = phase;
  }
}

let swept = 0;

/** A runner's whole run, and the failures that belong to no single test. */
export class Run {
  // Failing a hook would skip tests or other hooks, so these wait for the end.
  readonly #late: unknown[] = [];

  constructor() {
    outside.ownPhase = 'setup';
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
    refreshSettings();
    syncSources();
    const { store, trouble } = outside;
    const settings = { ...outside.settings, ...own };
    const since = swept;
    swept = lastSeq();
    outside.trouble = undefined;
    this.defer(trouble);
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
