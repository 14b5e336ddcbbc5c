import { types } from 'node:util';
import { isObject, valueAt } from '../util/values.js';
import type { TestOrigin } from './late.js';
import { runAsTest } from './ownership.js';

// A fake clock runs a timer in the async context of whoever ticks it. Sinon, Jest and Vitest all
// use @sinonjs/fake-timers, whose clock shows its timers, so those can be tied to their test.

interface FakeTimer {
  func?: unknown;
}

/** Whether a fake clock has taken over a function with which writers go on to their next step. */
export const areWritersOnFakeClock = (): boolean =>
  [globalThis.setImmediate, process.nextTick].some((it) => valueAt(Object(it), 'clock'));

export function pendingFakeTimers(): FakeTimer[] {
  const clock = valueAt(Object(globalThis.setTimeout), 'clock');
  const timers = isObject(clock) ? clock.timers : undefined;
  return (types.isMap(timers) ? [...timers.values()] : Object.values(timers ?? {})) as FakeTimer[];
}

/** Makes the fake timers that a test leaves behind run as that test's work. */
export function bindFakeTimers(origin: TestOrigin, earlier: readonly FakeTimer[]): void {
  for (const timer of pendingFakeTimers()) {
    const { func } = timer;
    if (typeof func !== 'function' || earlier.includes(timer)) continue;
    timer.func = (...args: unknown[]) => runAsTest(origin, () => func(...args));
  }
}
