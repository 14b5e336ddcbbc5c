import type * as api from './entry/public.js';
import { loadLibrary } from './entry/singleton.js';
import type { CaptureLogs, SpyEveryLogger, SpyLogger } from './spy/types.js';

export type * from './entry/public.js';
/**
 * A check on the logs failed.
 * @example assert.throws(() => assertLogged(logger), LogAssertionError);
 */
export type LogAssertionError = api.LogAssertionError;
/**
 * The library was used in a way that could hide a fault. The message names the fix.
 * @example assert.throws(() => spyLogger({}), LogUsageError);
 */
export type LogUsageError = api.LogUsageError;

const library = loadLibrary();

export const {
  allLogs,
  anywhere,
  assertLogged,
  assertNothingLogged,
  configureLogs,
  containing,
  createLogSandbox,
  expectLogs,
  expectNoLogs,
  LogAssertionError,
  logsOf,
  logStream,
  LogUsageError,
  restoreAll,
  restoreLogger,
  waitForLogs,
  watchLogFile,
  watchOutput,
  watchPage,
  watchStream,
  watchWarnings,
  withLogSandbox,
} = library;

const bound = library.withSinon(library.requiredSinon(require));

/**
 * Records what a logger is given, and returns it with its level methods as Sinon stubs.
 * @example const logger = spyLogger(pino());
 */
export const spyLogger: SpyLogger = bound.spyLogger;

/**
 * Spies on a logger while `fn` runs, and returns its logs.
 * @example const { messages } = captureLogs(logger, () => run());
 */
export const captureLogs: CaptureLogs = bound.captureLogs;

/**
 * The logs of every logger that a module such as pino makes, or of every instance of a class.
 * @example const logs = spyEveryLogger(pino, { passthrough: false });
 */
export const spyEveryLogger: SpyEveryLogger = bound.spyEveryLogger;
