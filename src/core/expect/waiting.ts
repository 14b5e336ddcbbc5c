import { host } from '#host';
import type { Cancel } from '../../host/host.js';
import { LogUsageError } from '../errors.js';
import { boundsOf } from '../matching/plan.js';
import { holdsOn } from '../matching/verdict.js';
import type { LogRecord } from '../records/record.js';
import { delayedAmong } from '../sandbox/managed-source.js';
import { outside, type Pending } from '../sandbox/sandbox.js';
import { waitForWriters } from '../sandbox/wait.js';
import { pointAt } from '../util/stack.js';
import { runThen } from '../util/values.js';
import type { Check } from './check.js';
import { allowHeldLines } from './held-lines.js';

const POLL_MS = 10;

/** A promise that knows whether anyone waited for it. */
class AwaitAwarePromise<T> extends Promise<T> {
  static override readonly [Symbol.species] = Promise;
  awaited = false;

  override then<A = T, B = never>(
    resolved?: ((value: T) => A | PromiseLike<A>) | null,
    rejected?: ((reason: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.awaited = true;
    return super.then(resolved, rejected);
  }
}

/** Makes it an error for the test to end without having waited. */
function requireAwait<T>({ sandbox, trace }: Check, what: string, promise: Promise<T>): Promise<T> {
  if (sandbox === outside) return promise;
  const watched = new AwaitAwarePromise<T>((resolve, reject) => promise.then(resolve, reject));
  let settled = false;
  const mark = (): void => void (settled = true);
  // This also keeps a forgotten rejection from failing some later test.
  Promise.prototype.then.call(watched, mark, mark);
  sandbox.pending.add({
    settle() {
      if (settled && watched.awaited) return undefined;
      throw pointAt(
        new LogUsageError(`${what} was left unsettled. Await it, or return it.`),
        trace(),
      );
    },
  });
  return watched;
}

/** Checks what `fn` logs, and returns its result. */
export function during(
  check: Check,
  what: string,
  fn: () => unknown,
  over = (): void => {},
): unknown {
  check.startBlock();
  const finish = (result: unknown, isAsync: boolean): unknown => {
    if (check.sandbox.isClosed) return result;
    const { length } = check.assert();
    if (!isAsync) allowHeldLines(check, length);
    return result;
  };
  const done = (result: unknown, isAsync: boolean): unknown => {
    over();
    const sources = isAsync ? delayedAmong(check.sources) : [];
    if (sources.length === 0) return finish(result, isAsync);
    check.endBlock();
    return waitForWriters(check.sandbox, sources).then(() => finish(result, isAsync));
  };
  const result = runThen(fn, done, over);
  return result instanceof Promise ? requireAwait(check, what, result) : result;
}

/** Waits until the check holds. One that holds on no records is watched for the whole time. */
export function eventually(check: Check, timeout: number): Promise<LogRecord[]> {
  const { sandbox, plan } = check;
  check.hasWaited = true;
  const waitsInFull = holdsOn(plan, []);
  const again: Pending = {
    sources: check.sources,
    settle: () => check.conclude().failed,
    check,
  };

  const promise = new Promise<LogRecord[]>((resolve, reject) => {
    const look = (last = false): void => {
      cancelLook = undefined;
      try {
        if (!last && !isDecided()) return;
        stop();
        resolve(check.assert(last ? ` after ${timeout} ms` : ''));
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
