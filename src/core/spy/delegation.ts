import { findActivity, type Logging, withoutLogs } from '../records/activity.js';
import type { Draft } from '../records/record.js';
import type { LoggerSource } from './logger-source.js';
import { type CallToRead, readCall } from './read-call.js';

/** The parts of a call that tell whether it is a log of its own. */
interface InnerCall extends CallToRead {
  readonly wrappedMethod?: PropertyKey;
}

/**
 * Finds the call in progress that is only passing its log on to this one, as when `warn` calls `log`.
 * There is none if this is a second log, made during the first by a listener, a format or a `toString`.
 */
export function findDelegatingCall(source: LoggerSource, call: InnerCall): Logging | undefined {
  const outer = findActivity('logging', (it) => it.source.root === source.root);
  if (!outer) return undefined;
  const caller = outer.source as LoggerSource;
  const { independent, delegatesTo, finalWriteMethod } = caller.family;
  if (delegatesTo?.(outer, call.method)) return outer.isPassedOn ? undefined : outer;
  if (!independent) {
    const inner = withoutLogs(() => readCall(source, call));
    return repeats(outer.recorded.draft, inner) ? outer : undefined;
  }

  // No level method of this family calls another, and each takes one route to its writer, once.
  const isOnRoute =
    call.wrappedMethod !== undefined &&
    call.wrappedMethod !== outer.wrappedMethod &&
    caller.isWithin(source);
  const isDone =
    outer.isPassedOn ||
    (finalWriteMethod !== undefined && outer.wrappedMethod === finalWriteMethod);
  const levelOf = (method: string): string => caller.levelOf(method)?.name ?? method.toLowerCase();
  const isSameLevel = [levelOf(outer.method), outer.recorded.draft.level.name].includes(
    levelOf(call.method),
  );
  return isOnRoute && !isDone && isSameLevel ? outer : undefined;
}

/** Whether a log made during another is that same log, passed on. */
function repeats(outer: Draft, inner: Pick<Draft, 'level' | 'message'> | undefined): boolean {
  if (!inner || inner.level.name === outer.level.name) return true;
  return outer.message !== '' && inner.message.includes(outer.message);
}
