import { findActivity, withoutLogs } from '../records/activity.js';
import { startingTest } from '../sandbox/ownership.js';
import { claimLate } from '../sandbox/recorder.js';
import { intercept } from '../util/intercept.js';
import { type Undo, undoAll } from '../util/patch.js';
import { traceAbove } from '../util/stack.js';
import type { LoggerSource } from './logger-source.js';
import { readCall } from './read-call.js';

/** The loggers that are watched for late calls. */
const watched = new WeakSet<object>();

/** Goes on seeing what ended tests log through a logger that is no longer spied, and changes no call. */
export function watchLateCalls(source: LoggerSource): Undo | undefined {
  const { logger } = source;
  if (watched.has(logger)) return undefined;
  /** One level method may pass its call on to another. */
  let isInCall = false;
  const undos = [...source.methods.keys()].map((method) =>
    intercept(logger, method, function onCall(args, proceed) {
      // A spy that has come since has recorded the call already.
      if (
        isInCall ||
        !startingTest()?.hasEnded ||
        findActivity('logging') ||
        findActivity('reporting')
      )
        return proceed();
      const draft = withoutLogs(() => readCall(source, { method, args }));
      if (draft) claimLate(source, { ...draft, trace: traceAbove(onCall) });
      isInCall = true;
      try {
        return proceed();
      } finally {
        isInCall = false;
      }
    }),
  );
  watched.add(logger);
  return undoAll([...undos, () => watched.delete(logger)]);
}
