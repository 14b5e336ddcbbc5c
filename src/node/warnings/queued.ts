import type { Undo } from '../../core/util/patch.js';
import { type Trace, traceAbove } from '../../core/util/stack.js';
import { type Fields, isError, outcomeOf } from '../../core/util/values.js';
import { getBuiltinModule, isNode, realProcess } from '../../host/node-process.js';

const { createHook } = getBuiltinModule('node:async_hooks');

// An `emitWarning` that was imported by name, or saved earlier, goes past a patch of the process.
// It still queues the warning's event with `process.nextTick`, and there it can be seen at once.
// `syncBuiltinESMExports()` would redirect the import, but would also hand each stub and fake timer
// of the test to every other named import.

/** Returns a function to run in place of the warning's event, or undefined to leave the event. */
type QueuedListener = (warning: Error, trace?: Trace) => (() => void) | undefined;

/** Enough for the frames of the hook, of `nextTick` and of `emitWarning`, and some of the program. */
const TRACE_DEPTH = 12;

/** The warning, if this tick is one that Node queued to emit it. */
function warningIn(callback: unknown, args: unknown): Error | undefined {
  if (typeof callback !== 'function' || callback.name !== 'doEmitWarning') return undefined;
  return Array.isArray(args) && isError(args[0]) ? args[0] : undefined;
}

/** Tells of each warning while Node queues it. Bun and Deno have no such hook. */
export function onQueuedWarning(listener: QueuedListener): Undo {
  if (!isNode) return () => {};
  function init(_id: number, type: string, _trigger: number, tick: Fields): void {
    if (type !== 'TickObject') return;
    // An error in a hook would end the process. The event is still to come, and is recorded then.
    outcomeOf(() => {
      const warning = warningIn(tick.callback, tick.args);
      if (warning)
        tick.callback = listener(warning, traceAbove(init, TRACE_DEPTH)) ?? tick.callback;
    });
  }
  const hook = createHook({ init }).enable();
  return () => void hook.disable();
}

function jobsOfFakeClock(): Fields[] {
  const clock = Reflect.get(realProcess.nextTick, 'clock') as { jobs?: Fields[] } | undefined;
  return clock?.jobs ?? [];
}

/**
 * No hook runs for the `nextTick` of Sinon's fake clock. The returned function tells of the warnings
 * that have been queued there from now on.
 */
export function fakeClockReader(listener: QueuedListener): () => void {
  const earlier = new WeakSet(jobsOfFakeClock());
  return () => {
    for (const job of jobsOfFakeClock()) {
      const warning = warningIn(job.func, job.args);
      if (warning && !earlier.has(job)) job.func = listener(warning) ?? job.func;
    }
  };
}
