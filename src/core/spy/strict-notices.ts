import { giveNotice } from '../report/notice.js';
import { homeForSource, runningSandbox } from '../sandbox/ownership.js';
import { outside } from '../sandbox/sandbox.js';
import type { Settings } from '../sandbox/settings.js';

// Two ways in which a suite loses some of its strict mode without meaning to.

/** The sources that `failOnLogs` was given outside any test. */
const strictSources = new WeakSet<object>();
let hasStrictSource = false;

/** The options of `failOnLogs` look as if they were its source's own. */
export function noticeReplacedOptions(source: object, given: Partial<Settings>): void {
  // A set-up file may run again for each test file.
  if (homeForSource() !== outside || strictSources.has(source)) return;
  const { failOn, allow } = outside.settings;
  const replaces = failOn?.rank !== given.failOn?.rank || (allow.length > 0 && 'allow' in given);
  if (hasStrictSource && failOn && replaces) {
    giveNotice(
      'The options of failOnLogs() hold for every source, and this call has replaced an earlier ' +
        'failOn or allow. Give them in one call, or to one describe with useLogSandbox().',
    );
  }
  strictSources.add(source);
  hasStrictSource = true;
}

export function noticeEndOfStrictMode(): void {
  if (!hasStrictSource || !outside.settings.failOn || runningSandbox() === outside) return;
  giveNotice(
    'restoreAll() in a test also closes the sources of failOnLogs(), so later tests are not ' +
      "checked. A test's own spies are restored without it.",
  );
}
