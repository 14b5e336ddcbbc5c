import * as timers from 'node:timers';
import { runInNewContext, runInThisContext } from 'node:vm';
import { realProcess } from './node-process.js';

// These are taken at load, before a test can put fake timers in their place. A set-up file or a
// runner's option may have done so even earlier. So nothing comes from the test's own globals, which
// are all that Jest fakes, and a fake clock that reaches further is asked for what it replaced.

/** What @sinonjs/fake-timers, the clock of Sinon and Vitest, keeps in order to undo itself. */
interface FakeClock {
  readonly timersModuleMethods?: readonly { methodName: string; original: unknown }[];
  readonly _nextTick?: unknown;
}

/** The function under all the fake clocks that have replaced it, each of which marks its own. */
function withoutFakes<T extends object>(fn: T, replacedBy: (clock: FakeClock) => unknown): T {
  const { clock } = fn as { clock?: FakeClock };
  const replaced = clock && replacedBy(clock);
  return typeof replaced === 'function' ? withoutFakes(replaced as T, replacedBy) : fn;
}

function realTimer<Name extends keyof typeof timers>(name: Name): (typeof timers)[Name] {
  return withoutFakes(
    timers[name],
    (clock) => clock.timersModuleMethods?.find((it) => it.methodName === name)?.original,
  );
}

/** A new context has a `Date` that no tool has touched, but making one takes time. */
function realDateNow(): () => number {
  const current: () => number = runInThisContext('Date.now');
  const isNative = /^function now\(\) \{\s+\[native code]/.test(String(current));
  return isNative ? current : runInNewContext('Date.now');
}

export const setTimeout = realTimer('setTimeout');
export const clearTimeout = realTimer('clearTimeout');
export const setInterval = realTimer('setInterval');
export const clearInterval = realTimer('clearInterval');
export const setImmediate = realTimer('setImmediate');
export const clearImmediate = realTimer('clearImmediate');
export const nextTick = withoutFakes(realProcess.nextTick, (clock) => clock._nextTick);
export const now = realDateNow();

/** Blocks the thread. */
export function sleep(ms: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}

export const nextTurn = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));

export const delay = (ms: number): Promise<void> =>
  new Promise((resolve) => setTimeout(resolve, ms));
