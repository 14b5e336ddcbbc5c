import { LogUsageError } from '../errors.js';
import { nodeFeatures } from '../node-features.js';
import { failProcess } from '../report/fail-process.js';
import { pointAt, type Trace } from '../util/stack.js';
import type { Sandbox } from './sandbox.js';

/** The manual sandboxes that no test will close, with the lines that opened them. */
const unclosed = new Map<Sandbox, Trace>();
let stopWatchingExit: (() => void) | undefined;

/** Fails the run, or else the process, if this sandbox is left open with checks in it. */
export function requireClose(sandbox: Sandbox, openedAt: Trace): void {
  stopWatchingExit ??= nodeFeatures.onExit?.(() => takeUnclosed().forEach(failProcess));
  unclosed.set(sandbox, openedAt);
  sandbox.onClose(() => {
    unclosed.delete(sandbox);
    // Removing a listener from the process is slow, and the next sandbox may follow at once.
    void Promise.resolve().then(stopIfAllClosed);
  });
}

function stopIfAllClosed(): void {
  if (unclosed.size > 0) return;
  stopWatchingExit?.();
  stopWatchingExit = undefined;
}

/** Closes each sandbox that still has checks, and returns an error for it. */
export function takeUnclosed(): LogUsageError[] {
  const hasChecks = (it: Sandbox): boolean => it.pending.size > 0 || !!it.settings.failOn;
  return [...unclosed].flatMap(([sandbox, openedAt]) => {
    if (![sandbox, ...sandbox.descendants].some(hasChecks)) return [];
    sandbox.close();
    const message = 'This sandbox was never closed. Call close() to run its checks.';
    return pointAt(new LogUsageError(message), openedAt);
  });
}
