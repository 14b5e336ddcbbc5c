import { host } from '#host';
import { checkOptions } from '../../core/printing/arguments.js';
import { LEVELS } from '../../core/records/levels.js';
import { keepOpen } from '../../core/sandbox/keep-open.js';
import { DelayedSource } from '../../core/sandbox/managed-source.js';
import { openingsOf } from '../../core/sandbox/open-sources.js';
import { homeForSource } from '../../core/sandbox/ownership.js';
import { publish } from '../../core/sandbox/recorder.js';
import { intercept, type Interceptor } from '../../core/util/intercept.js';
import { isOwnFrame } from '../../core/util/own-code.js';
import { type Method, type Undo, undoAll } from '../../core/util/patch.js';
import { type Trace, traceAbove } from '../../core/util/stack.js';
import { type Fields, isError, isObject } from '../../core/util/values.js';
import { capture } from '../../core/views/capture.js';
import type { DisposableLogs } from '../../core/views/logs.js';
import { RealError, realProcess } from '../../host/node-process.js';
import { fakeClockReader, onQueuedWarning } from './queued.js';

interface WarningOptions {
  /** True lets Node print the warnings too. */
  passthrough?: boolean;
}

/** For each warning that was recorded when emitted, how many of its events are still to come. */
const eventsToCome = new WeakMap<Error, number>();

function countEvents(warning: Error, change: 1 | -1): void {
  eventsToCome.set(warning, (eventsToCome.get(warning) ?? 0) + change);
}

/** The warning that `process.emitWarning` would make. Undefined for arguments that it refuses. */
function warningOf([message, second, third, fourth]: unknown[], top: Method): Error | undefined {
  const named = { type: second, code: third, ctor: [second, third, fourth].find(isFunction) };
  const { type, code, detail, ctor }: Fields = isObject(second) ? second : named;
  const fits = (text: unknown): boolean =>
    !isObject(text) && /^(undefined|string|function)$/.test(typeof text);
  if (!fits(type) || !fits(code)) return undefined;
  if (typeof message !== 'string') return isError(message) ? message : undefined;
  const warning = new RealError(message);
  warning.name = (typeof type === 'string' && type) || 'Warning';
  if (typeof code === 'string' && !isFunction(type)) Object.assign(warning, { code });
  if (typeof detail === 'string') Object.assign(warning, { detail });
  Error.captureStackTrace(warning, isFunction(ctor) ? ctor : top);
  warning.stack = warning.stack
    ?.split('\n')
    .filter((line) => !isOwnFrame(line))
    .join('\n');
  return warning;
}

function isFunction(value: unknown): value is Method {
  return typeof value === 'function';
}

/** The runtime adds its printer before the program can add a listener of the same name. */
function printerAmong(listeners: readonly { name: string }[]): unknown {
  const hasNone =
    Reflect.get(realProcess, 'noProcessWarnings') || host.variable('NODE_NO_WARNINGS') === '1';
  const candidates = hasNone ? [] : listeners.filter(({ name }) => name === 'onWarning');
  return candidates.find((it) => String(it).includes('traceProcessWarnings')) ?? candidates[0];
}

/** The program's own listeners still hear of a silenced warning. Only Node's printer does not. */
function tellListeners(target: NodeJS.Process, warning: Error): boolean {
  const all = target.rawListeners('warning');
  const printer = printerAmong(all);
  const listeners = all.filter((it) => it !== printer);
  for (const listener of listeners) listener.call(target, warning);
  return listeners.length > 0;
}

/** It is delayed, since on Deno an `emitWarning` that was imported by name shows late. */
class Warnings extends DelayedSource {
  readonly label = 'process warnings';
  readonly hintWhenEmpty = 'Node emits some warnings only once in a process.';
  readonly #undo = undoAll([
    ...[...new Set([process, realProcess])].map((it) => this.#interceptEmitWarning(it)),
    onQueuedWarning((warning, trace) => this.#recordQueued(warning, trace)),
    this.#interceptEmit(),
  ]);
  readonly #readFakeClock = fakeClockReader((warning) => this.#recordQueued(warning));
  override levels = new Map([['warn', LEVELS.warn]]);

  override get subject(): object {
    return realProcess;
  }

  override sync(): void {
    if (this.isOpen) this.#readFakeClock();
  }

  close(): void {
    this.isOpen = false;
    shared = undefined;
    this.#undo();
  }

  /** Returns whether Node is to print it. */
  #record(warning: Error, args: unknown[], trace?: Trace): boolean {
    const { name, message, code, detail } = warning as Error & Fields;
    const fields = { ...(code !== undefined && { code }), ...(detail !== undefined && { detail }) };
    const { isMuted } = publish(this, {
      level: LEVELS.warn,
      name,
      message,
      args,
      fields,
      error: warning,
      trace,
    });
    const options = openingsOf(this).at(-1)?.options as WarningOptions | undefined;
    return !isMuted && options?.passthrough === true;
  }

  /** The event comes a tick late: too late for `during`, and never under some fake timers. */
  #interceptEmitWarning(target: NodeJS.Process): Undo {
    const emitWarning: Interceptor = (args, proceed) => {
      const warning = warningOf(args, emitWarning as Method);
      if (!warning) return proceed();
      if (this.#record(warning, args, traceAbove(emitWarning, 9))) {
        countEvents(warning, 1);
        return proceed([warning]);
      }
      if (warning.name === 'DeprecationWarning' && realProcess.noDeprecation) return undefined;
      return host.clock.nextTick(() => tellListeners(realProcess, warning));
    };
    return intercept(target, 'emitWarning', emitWarning);
  }

  /** For references to `emitWarning` from before the watch. */
  #recordQueued(warning: Error, trace?: Trace): (() => void) | undefined {
    if (eventsToCome.get(warning)) return undefined;
    if (!this.#record(warning, [warning], trace))
      return () => void tellListeners(realProcess, warning);
    countEvents(warning, 1);
    return undefined;
  }

  /** For what is emitted directly, and for what was not seen when it was queued. */
  #interceptEmit(): Undo {
    return intercept(realProcess, 'emit', ([event, warning], proceed) => {
      if (event !== 'warning' || !isError(warning)) return proceed();
      if (eventsToCome.get(warning)) countEvents(warning, -1);
      else if (!this.#record(warning, [warning])) return tellListeners(realProcess, warning);
      return proceed();
    });
  }
}

let shared: Warnings | undefined;

/**
 * The process's warnings from now on, as records at `warn`.
 * @example expectLogs(watchWarnings()).from('DeprecationWarning').once();
 */
export function watchWarnings(options?: WarningOptions): DisposableLogs {
  const checked = checkOptions('watchWarnings()', options, { passthrough: 'boolean' });
  // This throws among concurrent tests, and must do so before anything is patched.
  homeForSource();
  shared ??= new Warnings();
  return capture(shared, keepOpen(shared, checked));
}
