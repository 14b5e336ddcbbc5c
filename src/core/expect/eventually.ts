import { host } from '#host';
import type { Cancel } from '../../host/host.js';
import { boundsOf } from '../matching/plan.js';
import { holdsOn } from '../matching/verdict.js';
import type { LogRecord } from '../records/record.js';
import type { Pending } from '../sandbox/pending.js';
import type { Assertion } from './assertion.js';
import { requireAwait } from './require-await.js';

const POLL_MS = 10;

/** Waits until the check holds. One that holds on no records is watched for the whole time. */
export function eventually(assertion: Assertion, timeout: number): Promise<LogRecord[]> {
  const { check } = assertion;
  const { sandbox, plan } = check;
  check.hasWaited = true;
  const waitsInFull = holdsOn(plan, []);
  const again: Pending = {
    sources: check.sources,
    settle: () => assertion.settle(),
    lateCheck: assertion.lateLogs,
  };

  const promise = new Promise<LogRecord[]>((resolve, reject) => {
    const look = (last = false): void => {
      cancelLook = undefined;
      try {
        if (!last && !isDecided()) return;
        stop();
        resolve(assertion.assert(last ? ` after ${timeout} ms` : ''));
        if (boundsOf(plan).max < Infinity || waitsInFull) sandbox.pending.add(again);
      } catch (error) {
        stop();
        reject(error);
      }
    };
    const isDecided = (): boolean => {
      const { ok, tooMany, matched } = check.verdictSoFar();
      if (check.selection.source?.error || tooMany) return true;
      if (!ok || waitsInFull) return false;
      return !matched.some((entry) => entry.form === 'cut' || entry.isIncomplete);
    };
    const wake = (): void => void (cancelLook ??= host.clock.inNextTurn(look));
    // Nothing tells us when a file grows, or when an unfinished line does, so we also poll.
    const poll = (): void => {
      wake();
      cancelPoll = host.clock.after(POLL_MS, poll);
    };
    const stop = sandbox.onClose(() => {
      cancelDeadline();
      cancelPoll();
      cancelLook?.();
      sandbox.listeners.delete(wake);
    });
    let cancelLook: Cancel | undefined;
    let cancelPoll = host.clock.after(POLL_MS, poll);
    const cancelDeadline = host.clock.after(timeout, () => look(true));
    sandbox.listeners.add(wake);
    look();
  });
  return requireAwait(check, 'eventually()', promise);
}
