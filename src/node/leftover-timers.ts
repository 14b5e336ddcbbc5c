import type { LeftoverTimers } from '../core/node-features.js';
import { startingTest } from '../core/sandbox/ownership.js';
import { delay } from '../core/util/time.js';
import { getBuiltinModule } from '../host/node-process.js';

const { createHook } = getBuiltinModule('node:async_hooks');

// Jest, Vitest and Mocha's workers end their process soon after the last test. A timer that a test
// left would never fire, and the error that it logs would never be seen, so the run waits for it.

const WAIT_MS = 1000;
const POLL_MS = 5;

interface Timer extends NodeJS.Timeout {
  _destroyed: boolean;
  _repeat: number | null;
  _idleTimeout: number;
}

const timers = new Set<Timer>();
let runningBodies = 0;

const hook = createHook({
  init(_, type, __, resource) {
    if (type === 'Timeout' && (runningBodies > 0 || startingTest())) timers.add(resource as Timer);
  },
});

/** Notes the timers that are set from now on, until the returned function is called. */
function watchTimers(): () => void {
  runningBodies++;
  hook.enable();
  return () => {
    runningBodies--;
    // A timer that is left may set another, so the hook stays on for as long as there is one.
    if (!hasLeftoverTimers()) forgetTimers();
  };
}

function forgetTimers(): void {
  timers.clear();
  if (runningBodies === 0) hook.disable();
}

/** Forgets the timers that have fired or will not fire soon, and says whether any are left. */
function hasLeftoverTimers(): boolean {
  for (const timer of timers) {
    const firesSoon = !timer._destroyed && !timer._repeat && timer._idleTimeout <= WAIT_MS;
    if (!firesSoon || !timer.hasRef()) timers.delete(timer);
  }
  return timers.size > 0;
}

/** Also waits for the timers that those set in turn, but for no more than a second in all. */
async function waitForLeftoverTimers(): Promise<void> {
  for (let waited = 0; waited <= WAIT_MS && hasLeftoverTimers(); waited += POLL_MS) {
    await delay(POLL_MS);
  }
}

export const leftoverTimers: LeftoverTimers = {
  watch: watchTimers,
  areAnyLeft: hasLeftoverTimers,
  wait: waitForLeftoverTimers,
  forget: forgetTimers,
};
