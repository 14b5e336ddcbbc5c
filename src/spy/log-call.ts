import { findActivity, runAs } from '../records/activity.js';
import { type Trace, traceAbove } from '../records/stack.js';
import { publish } from '../sandbox/recorder.js';
import type { LoggerSource } from './logger-source.js';
import type { Method, Patch } from './patch.js';
import { type ReadArguments, readCall } from './read-call.js';
import { LazyStub } from './stub.js';

/** A call to a level method, or to another method that stands for one, such as winston's `log`. */
export interface Call {
  readonly method: string;
  readonly self: unknown;
  readonly args: unknown[];
  readonly trace: Trace | undefined;
  /** It came through a method that the level methods themselves may call. */
  readonly isIndirect?: boolean;
  readonly read?: ReadArguments;
  callOriginal(args: unknown[]): unknown;
}

/** The function that takes the place of `logger.info`. */
export function createLevelMethod(owner: LoggerSource, method: string, patch: Patch): Method {
  function levelMethod(this: unknown, ...args: unknown[]): unknown {
    const callOriginal = (given: unknown[]): unknown => patch.original(this).apply(this, given);
    if (!patch.applied) return callOriginal(args);
    // A child of pino or winston inherits this method, and the record is that child's.
    const isInherited =
      this !== owner.logger && Object.prototype.isPrototypeOf.call(owner.logger, this as object);
    const source = (isInherited && owner.findSourceOf(this as object)) || owner;
    const trace = source.wantsCallSite ? traceAbove(levelMethod, 2) : undefined;
    return handleCall(source, { method, self: this, args, trace, callOriginal });
  }
  if (!owner.hasStubs) return levelMethod;
  return owner.stubs.of(method).asMethod(levelMethod, () => patch.original(owner.logger));
}

/** Records a call, then hands it to the stubs, and through them to the real logger. */
export function handleCall(source: LoggerSource, call: Call): unknown {
  const { method, args } = call;
  if (findActivity('reporting') || isDelegated(source, call)) return call.callOriginal(args);
  // A `toString` that logs will be called again by the real logger, and would log twice.
  if (findActivity('reading')) return source.adapter.mutedResult?.(source.logger, method);

  const draft = runAs({ kind: 'reading' }, () => readCall(source, method, args, call.read));
  const callLogger = (given: unknown[]): unknown =>
    runAs({ kind: 'logging', source, draft }, () => call.callOriginal(given));
  if (!draft) return callLogger(args);

  draft.trace = call.trace;
  const isMuted = publish(source, draft) || source.settings.passthrough === false;
  const finish = isMuted ? () => source.adapter.mutedResult?.(source.logger, method) : callLogger;
  if (!source.hasStubs) return finish(args);
  return LazyStub.call(stubsOf(source, method), call.self, args, finish);
}

/** Whether the logger is passing on a call that has its record already, as `warn` to `log`. */
function isDelegated({ root }: LoggerSource, call: Call): boolean {
  const outer = findActivity('logging', ({ source }) => source.root === root);
  if (!outer) return false;
  return call.isIndirect === true || !(outer.source as LoggerSource).adapter.independent;
}

/** A child's calls show in the stubs of its ancestors too. Nearest first. */
function stubsOf(source: LoggerSource | undefined, method: string): LazyStub[] {
  if (!source?.isOpen) return [];
  const above = stubsOf(source.parent, method);
  return source.hasStubs ? [source.stubs.of(method), ...above] : above;
}
