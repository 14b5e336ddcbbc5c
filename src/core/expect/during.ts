import { delayedAmong } from '../sandbox/managed-source.js';
import { waitForWriters } from '../sandbox/wait.js';
import { runThen } from '../util/values.js';
import type { Assertion } from './assertion.js';
import { allowHeldLines } from './held-lines.js';
import { requireAwait } from './require-await.js';

/** Checks what `fn` logs, and returns its result. `onEnd` runs when `fn` ends or throws. */
export function during(
  assertion: Assertion,
  callName: string,
  fn: () => unknown,
  onEnd = (): void => {},
): unknown {
  const { check } = assertion;
  check.startBlock();
  const finish = (result: unknown, isAsync: boolean): unknown => {
    if (check.sandbox.isClosed) return result;
    const { length } = assertion.assert();
    if (!isAsync) allowHeldLines(check, length);
    return result;
  };
  const done = (result: unknown, isAsync: boolean): unknown => {
    onEnd();
    const sources = isAsync ? delayedAmong(check.sources) : [];
    if (sources.length === 0) return finish(result, isAsync);
    check.endBlock();
    return waitForWriters(check.sandbox, sources).then(() => finish(result, isAsync));
  };
  const result = runThen(fn, done, onEnd);
  return result instanceof Promise ? requireAwait(check, callName, result) : result;
}
