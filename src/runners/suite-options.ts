import { LogUsageError } from '../core/errors.js';
import { giveNotice } from '../core/report/notice.js';
import { mergeSettings, type Settings } from '../core/sandbox/settings.js';

/** The options that `useLogSandbox` has given to the suites of one runner. */
export class SuiteOptions<Suite extends object> {
  readonly #own = new WeakMap<Suite, Partial<Settings>>();
  readonly #none: Partial<Settings> = {};

  constructor(private readonly parentOf: (suite: Suite) => Suite | null | undefined) {}

  add(suite: Suite, settings: Partial<Settings>): void {
    this.#own.set(suite, mergeSettings(this.#own.get(suite) ?? {}, settings));
  }

  /** Those of the suite and of the suites around it. Where there are none, it is one same object. */
  of(suite: Suite | null | undefined): Partial<Settings> {
    if (!suite) return this.#none;
    const inherited = this.of(this.parentOf(suite));
    const own = this.#own.get(suite);
    return own ? mergeSettings(inherited, own) : inherited;
  }
}

export function misplacedSuiteOptions(): LogUsageError {
  return new LogUsageError(
    'useLogSandbox() belongs in the body of a describe, or at the top of a test file. ' +
      'In a test, call configureLogs().',
  );
}

export function noticeRelaxedFailOn(): void {
  giveNotice(
    'configureLogs() turned failOn off or raised it outside any test or hook, which also holds ' +
      'for the other suites. For one describe, call useLogSandbox({ failOn }) in it.',
  );
}
