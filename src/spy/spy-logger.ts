import { types } from 'node:util';
import type { SinonStub } from 'sinon';
import { LogUsageError } from '../errors.js';
import { createSilentLogger, type SilentLogger } from '../loggers/silent.js';
import { show } from '../records/print.js';
import {
  checkOptions,
  hasMethods,
  isReference,
  requireFunction,
  runThen,
} from '../records/values.js';
import { keepOpen } from '../sandbox/keep-open.js';
import { openSources } from '../sandbox/managed-source.js';
import { homeForSource } from '../sandbox/ownership.js';
import { capture } from '../views/capture.js';
import type { DisposableLogs, Logs } from '../views/logs.js';
import { type LogSource, registered } from '../views/selection.js';
import { watchNodeMocks, watchSinon } from './mock-tools.js';
import type { SpyOptions } from './options.js';
import { Spy } from './spy.js';
import type { StubMaker } from './stub.js';

type KnownMethod =
  | 'trace'
  | 'debug'
  | 'info'
  | 'warn'
  | 'error'
  | 'fatal'
  | 'warning'
  | 'critical'
  | 'log'
  | 'verbose'
  | 'http'
  | 'silly'
  | 'mark'
  | 'success'
  | 'fail'
  | 'ready'
  | 'start'
  | 'box';

/** For winston and log4js, `log` is a way to the level methods and has no stub. */
type LevelMethod<Logger> = Logger extends { transports: unknown } | { addContext: unknown }
  ? Exclude<KnownMethod, 'log'>
  : KnownMethod;

/** A stub's members without its call signature, so that calls keep the logger's own types. */
type StubMembers = Omit<SinonStub<unknown[], unknown>, never>;

/** The logger, with its level methods typed as Sinon stubs too. */
export type SpiedLogger<Logger, Extra extends string = never> = Logger & {
  [Method in keyof Logger & (LevelMethod<Logger> | Extra)]: StubMembers;
};

export interface SpyLogger {
  (): SpiedLogger<SilentLogger>;
  (logger: undefined, options: SpyOptions): SpiedLogger<SilentLogger>;
  <Logger extends object>(logger: Logger, options: SpyOptions & { stubs: false }): Logger;
  <Logger extends object, Extra extends string = never>(
    logger: Logger,
    options?: SpyOptions & { levels?: Record<Extra, unknown> },
  ): SpiedLogger<Logger, Extra>;
}

export interface CaptureLogs {
  (logger: object, fn: () => PromiseLike<unknown>, options?: SpyOptions): Promise<Logs>;
  (logger: object, fn: () => unknown, options?: SpyOptions): Logs;
  (logger: object, options?: SpyOptions): DisposableLogs;
  (logger: object, fn: undefined, options: SpyOptions): DisposableLogs;
}

const SHAPE = {
  passthrough: 'boolean',
  name: 'string',
  levels: 'object',
  adapter: 'object',
  sandbox: 'object',
  stubs: 'boolean',
  callSite: 'boolean',
};

function refusal(
  logger: unknown,
  { adapter, sandbox, levels = {} }: SpyOptions,
): string | undefined {
  if (!isReference(logger)) {
    return `Expected a logger, but got ${show(logger)}. For a stand-alone one, call spyLogger().`;
  }
  if (types.isModuleNamespaceObject(logger)) {
    return 'A module namespace cannot be changed. Spy on the logger that it exports, or its default export.';
  }
  if (adapter && !hasMethods(adapter, 'levels', 'read')) {
    return 'An adapter needs the methods levels(logger) and read(logger, method, args).';
  }
  if (sandbox && !hasMethods(sandbox, 'stub', 'spy', 'getFakes')) {
    return 'The option sandbox takes a Sinon sandbox, from sinon.createSandbox().';
  }
  const missing = Object.keys(levels).find((method) => !hasMethods(logger, method));
  return missing && `The option levels names ${show(missing)}, but the logger has no such method.`;
}

function startSpy(
  logger: object,
  given: SpyOptions | undefined,
  sinon: StubMaker,
): [Spy, () => void] {
  const options = checkOptions('spyLogger()', given, SHAPE);
  const reason = refusal(logger, options);
  if (reason) throw new LogUsageError(reason);
  // This throws among concurrent tests, and must do so before anything is changed.
  homeForSource();
  watchNodeMocks();
  if (options.sandbox) watchSinon(options.sandbox);
  const settings = { ...options, sinon };
  const spy = Spy.place(logger, settings);
  const release = keepOpen(spy, settings);
  try {
    spy.configure();
    spy.error = undefined;
    const methods = [...spy.methods.keys()];
    if (!spy.adapter.attach && !methods.some((it) => hasMethods(logger, it))) {
      throw new LogUsageError(
        `${show(logger, 60)} has no level methods, such as info or error. ` +
          'Name its methods with the levels option, or give an adapter.',
      );
    }
  } catch (error) {
    release();
    throw error;
  }
  return [spy, release];
}

/** Each entry point brings its own Sinon, because stubs of one copy ignore the other's matchers. */
export function withSinon(sinon: StubMaker): { spyLogger: SpyLogger; captureLogs: CaptureLogs } {
  watchSinon(sinon);

  function spyLogger(...args: [logger?: object, options?: SpyOptions]): object {
    const [given, options] = args;
    // A lone `undefined` is a variable that was never set, and no request for a new logger.
    const wantsNew = args.length === 0 || (given === undefined && options !== undefined);
    const logger = wantsNew ? createSilentLogger() : (given as object);
    startSpy(logger, options, sinon);
    return logger;
  }

  function captureLogs(logger: object, fn?: unknown, options?: SpyOptions): unknown {
    if (typeof fn !== 'function') return capture(...startSpy(logger, fn ?? options, sinon));
    requireFunction(fn, 'captureLogs()');
    const logs = capture(...startSpy(logger, options, sinon));
    const stop = (): Logs => {
      logs[Symbol.dispose]();
      return logs;
    };
    return runThen(fn as () => unknown, stop, stop);
  }

  return { spyLogger, captureLogs } as { spyLogger: SpyLogger; captureLogs: CaptureLogs };
}

/**
 * Unhooks a logger, or closes another source. Checks already declared still run.
 * @example after(() => restoreLogger(logger));
 */
export function restoreLogger(logger: LogSource): void {
  if (!isReference(logger)) throw new LogUsageError(`Expected a logger, but got ${show(logger)}.`);
  const source = registered(logger)?.source ?? Spy.existing(logger);
  if (source) for (const { release } of source.registrations.toReversed()) release();
}

/**
 * Unhooks every logger, and closes every other source.
 * @example after(restoreAll);
 */
export function restoreAll(): void {
  for (const { release } of openSources()
    .flatMap((source) => source.registrations)
    .reverse())
    release();
}
