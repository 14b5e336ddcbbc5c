import { host } from '#host';
import { isObject, valueAt } from '../util/values.js';
import type { TestOrigin } from './late.js';
import { runAsTest } from './ownership.js';

// A fake clock runs a timer in the async context of whoever ticks it. Sinon, Jest and Vitest all
// use @sinonjs/fake-timers, whose clock shows its timers, so those can be tied to their test.

interface FakeTimer {
  func?: unknown;
  immediate?: boolean;
}

const clockOf = (fn: unknown): unknown => valueAt(Object(fn), 'clock');

/** True if `setImmediate` or `nextTick` is fake. Writers use those to schedule their next step. */
export const areWritersOnFakeClock = (): boolean =>
  [Reflect.get(globalThis, 'setImmediate'), host.currentNextTick?.()].some(clockOf);

export const isAnyClockFake = (): boolean =>
  areWritersOnFakeClock() || clockOf(globalThis.setTimeout) !== undefined;

/** Whether a fake clock holds a callback of `nextTick` or `setImmediate`, which may be a writer's. */
export function isWorkHeldByFakeClock(): boolean {
  const jobs: unknown = Object(clockOf(host.currentNextTick?.())).jobs;
  if (Array.isArray(jobs) && jobs.length > 0) return true;
  return timersOf(clockOf(Reflect.get(globalThis, 'setImmediate'))).some(
    (timer) => timer.immediate,
  );
}

export const pendingFakeTimers = (): FakeTimer[] => timersOf(clockOf(globalThis.setTimeout));

function timersOf(clock: unknown): FakeTimer[] {
  const timers = isObject(clock) ? clock.timers : undefined;
  return (
    host.types.isMap(timers) ? [...timers.values()] : Object.values(timers ?? {})
  ) as FakeTimer[];
}

/** Makes the fake timers that a test leaves behind run as that test's work. */
export function bindFakeTimers(origin: TestOrigin, earlier: readonly FakeTimer[]): void {
  for (const timer of pendingFakeTimers()) {
    const { func } = timer;
    if (typeof func !== 'function' || earlier.includes(timer)) continue;
    timer.func = (...args: unknown[]) => runAsTest(origin, () => func(...args));
  }
}
