import { type ActivityOf, findActivity, runAs } from '../records/activity.js';
import type { Trace } from '../records/stack.js';
import { publish } from '../sandbox/recorder.js';
import { withOwnFramesHidden } from './hide-frames.js';
import type { LoggerSource } from './logger-source.js';
import { isMockFunction } from './mock-tools.js';
import { type ReadArguments, readCall } from './read-call.js';
import type { Interception } from './spied-method.js';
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
  /** The function that `callOriginal` calls, where it is known. */
  readonly original?: unknown;
  callOriginal(args: unknown[]): unknown;
}

/** Enough frames to get past a mock tool's own. */
const DEPTH_THROUGH_MOCK = 20;

/** What `logger.info(...)` runs while it is spied. */
export function interceptLevelMethod(
  owner: LoggerSource,
  method: string,
  call: Interception,
): unknown {
  const { self, args, original, entry, isThroughMock } = call;
  // A child of pino or winston inherits this method, and the record is that child's.
  const isInherited =
    self !== owner.logger && Object.prototype.isPrototypeOf.call(owner.logger, self as object);
  const source = (isInherited && owner.findSourceOf(self as object)) || owner;
  const trace = source.traceAbove(entry, isThroughMock ? DEPTH_THROUGH_MOCK : 2);
  const callOriginal = (given: unknown[]): unknown => original.apply(self, given);
  return handleCall(source, { method, self, args, trace, original, callOriginal });
}

/** Records a call, then hands it to the stubs, and through them to the real logger. */
export function handleCall(source: LoggerSource, call: Call): unknown {
  const { method, args } = call;
  const mutedResult = (): unknown => source.adapter.mutedResult?.(source.logger, method);
  if (findActivity('reporting')) return call.callOriginal(args);
  const outer = findDelegatingCall(source, call);
  if (outer) return outer.isMuted ? mutedResult() : call.callOriginal(args);
  // A `toString` that logs will be called again by the real logger, and would log twice.
  if (findActivity('reading')) return mutedResult();

  const draft = runAs({ kind: 'reading' }, () => readCall(source, method, args, call.read));
  if (draft) draft.trace = call.trace;
  if (findActivity('swallowed')) return draft && publish(source, draft, true);
  const isMuted = !!draft && (publish(source, draft) || source.settings.passthrough === false);

  const callLogger = (given: unknown[]): unknown => {
    // A mock is the test's own, and sees every call.
    if (isMuted && !isMockFunction(call.original)) return mutedResult();
    const logging = { kind: 'logging', source, draft, isMuted } as const;
    return runAs(logging, () => withOwnFramesHidden(() => call.callOriginal(given)));
  };
  if (!draft || !source.hasStubs) return callLogger(args);
  return LazyStub.call(stubsOf(source, method), call.self, args, callLogger);
}

/** The recorded call that this one only passes on, as when `warn` calls `log`. */
function findDelegatingCall({ root }: LoggerSource, call: Call): ActivityOf<'logging'> | undefined {
  const outer = findActivity('logging', ({ source }) => source.root === root);
  const delegates =
    outer && (call.isIndirect || !(outer.source as LoggerSource).adapter.independent);
  return delegates ? outer : undefined;
}

/** A child's calls show in the stubs of its ancestors too. Nearest first. */
function stubsOf(source: LoggerSource | undefined, method: string): LazyStub[] {
  if (!source?.isOpen) return [];
  const above = stubsOf(source.parent, method);
  return source.hasStubs ? [source.stubs.of(method), ...above] : above;
}
