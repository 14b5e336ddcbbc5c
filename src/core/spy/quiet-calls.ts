import { giveNotice } from '../report/notice.js';
import { delayedAmong } from '../sandbox/managed-source.js';
import { openSources } from '../sandbox/open-sources.js';
import { runningSandbox } from '../sandbox/ownership.js';
import { outside } from '../sandbox/sandbox.js';
import type { LoggerSource } from './logger-source.js';

// A spy that keeps a whole suite quiet must not make a test's check of real output pass on nothing.

const BLIND_WATCH =
  'A spy from failOnLogs(), a set-up file or a before hook keeps its logger quiet, so a watched ' +
  'file, stream or output does not get what that logger would write. To check it, call ' +
  'spyLogger(logger, { passthrough: true }) in the test.';

/**
 * True if a watch will record the output of a quiet spy's call and hold it back, so that the call may
 * go through. Gives a notice if any other watch may miss the call.
 */
export function isWantedByWatch(spy: LoggerSource): boolean {
  if (!spy.settings.isPassthroughOfSuite) return false;
  const watches = delayedAmong(openSources());
  if (watches.length === 0 || runningSandbox() === outside) return false;
  const answers = watches.map((watch) => watch.reachedBy?.(spy.logger));
  if (answers.includes('maybe')) giveNotice(BLIND_WATCH);
  return answers.includes('held back');
}
