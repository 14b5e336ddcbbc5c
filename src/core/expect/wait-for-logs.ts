import { LogUsageError } from '../errors.js';
import { kindOf } from '../printing/arguments.js';
import { delayedAmong } from '../sandbox/managed-source.js';
import { currentSandbox } from '../sandbox/ownership.js';
import { waitForWriters } from '../sandbox/wait.js';

/**
 * Lets writers finish what they have for every watch, as the end of a test does.
 * @example await waitForLogs(); assertLogged(file, 'error', 'lost');
 */
export function waitForLogs(): Promise<void>;
export function waitForLogs(...args: unknown[]): Promise<void> {
  if (args.length > 0) {
    throw new LogUsageError(
      `waitForLogs() would ignore ${kindOf(args[0])}. It waits for the writers of every watch. ` +
        'To wait for one log, end a check with eventually().',
    );
  }
  const sandbox = currentSandbox();
  return waitForWriters(sandbox, delayedAmong(sandbox.visibleSources));
}
